"""Build the verified checker once for each version of its sources. Coq checks the proofs on the way."""

import hashlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from certify.problem.errors import InputError

FORMAL = Path(__file__).parents[2] / "formal"
TARGET = "program/checker"

_SOURCES = ("Makefile", "_CoqProject", "*.v", "checker/*.v", "program/*.v", "program/*.ml")
_GENERATED = "extracted.ml"
_TOOLS = ("make", "coqc", "coqdep", "ocamlfind")
_LIBRARIES = ("zarith", "yojson")
_INSTALL = "apt-get install make coq ocaml-findlib libzarith-ocaml-dev libyojson-ocaml-dev"

# Options of a `make` that runs dcmcf, such as -n or -i, must not reach this one.
_MAKE_VARIABLES = ("MAKEFLAGS", "MFLAGS", "GNUMAKEFLAGS", "MAKEFILES", "MAKELEVEL")


def program(show: Callable[[str], None] = lambda _: None) -> Path:
    """The executable. If it has to be built first, `show` gets a line for each file."""
    built = cached_path()
    if not built.is_file():
        _require_toolchain()
        try:
            built.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix="building-", dir=built.parent) as scratch:
                show(f"building the verified checker, once, in {built.parent}")
                _build(Path(scratch), show, log=built.with_suffix(".log"))
                Path(scratch, TARGET).replace(built)
        except OSError as error:
            raise InputError(
                f"the verified checker cannot be built in {built.parent}: {error.strerror}; "
                "XDG_CACHE_HOME chooses another folder"
            ) from None
    return built


def cached_path() -> Path:
    """Where the executable of these very sources belongs."""
    digest = hashlib.sha256(os.uname().machine.encode() if hasattr(os, "uname") else b"")
    for name in _sources():
        digest.update(f"{name}\0".encode() + (FORMAL / name).read_bytes() + b"\0")
    cache = Path(os.environ.get("XDG_CACHE_HOME", ""))
    if not cache.is_absolute():
        cache = Path.home() / ".cache"
    return cache / "dcmcf" / f"verified-{digest.hexdigest()[:16]}"


def _sources() -> list[Path]:
    found = (path for pattern in _SOURCES for path in FORMAL.glob(pattern))
    return sorted(path.relative_to(FORMAL) for path in found if path.name != _GENERATED)


def _require_toolchain() -> None:
    missing = [tool for tool in _TOOLS if shutil.which(tool) is None] or [
        library
        for library in _LIBRARIES
        if subprocess.run(["ocamlfind", "query", library], capture_output=True).returncode
    ]
    if missing:
        raise InputError(f"the verified checker needs {', '.join(missing)}; on Debian: {_INSTALL}")


def _build(folder: Path, show: Callable[[str], None], log: Path) -> None:
    for name in _sources():
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(FORMAL / name, folder / name)
    environment = {name: value for name, value in os.environ.items() if name not in _MAKE_VARIABLES}

    def make(*arguments: str) -> str:
        command = ["make", *arguments]
        result = subprocess.run(command, cwd=folder, env=environment, capture_output=True, errors="replace")
        if result.returncode:
            log.write_text(result.stdout + result.stderr, encoding="utf-8")
            raise InputError(f"the verified checker, which is written for Coq 8.16, did not build; see {log}")
        return result.stdout

    proofs = [line.split()[-1] for line in make("-n", TARGET).splitlines() if line.startswith("coqc ")]
    for number, proof in enumerate(proofs, 1):
        show(f"[{number}/{len(proofs)}] Coq checks {proof}")
        make(proof + "o")
    make(TARGET)
