"""Statements as a folder in which `make` has Coq check them, with neither dcmcf nor Python."""

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import pairwise
from pathlib import Path

from certify.formats.files import require_writable, write_atomically
from certify.problem.errors import InputError
from proofs.exports.common import make_folder
from proofs.exports.coq.derivations import Sequent, Translator, assumptions
from proofs.exports.coq.syntax import PREAMBLE, Script, comment, source, wrapped
from proofs.kernel.rules import Theorem
from proofs.statements import Statement
from proofs.tactics.language import Lemma

_SIGNATURE = "Written by dcmcf verify --coq, which replaces this file."
_LIBRARY = "Paper"
_FIRST_FILES, _LAST_FILE = ("Language", "Replay", "Statements"), "Theorems"
_STATEMENTS = (
    "What is claimed. With Language.v, this is all that a reader has to judge: Theorems.v proves each "
    "statement under the same name. A definition takes every symbol that it mentions as an argument. "
    "What is assumed is a hypothesis, and an English sentence is a variable of type Prop."
)
_THEOREMS = (
    "Each statement of Statements.v holds. The last command lists the axioms used, which are the standard "
    "library's: those of its real numbers, and the excluded middle."
)


def prepare_folder(folder: str | Path, chapters: Sequence[str]) -> None:
    """Make the folder if need be. Refuse if the project would replace a file that it did not write."""
    make_folder(folder)
    names = ["Makefile", "_CoqProject", *(f"{name}.v" for name in _modules(chapters))]
    paths = [Path(folder, name) for name in names]
    require_writable(*paths)
    for path in paths:
        if path.exists() and not _is_ours(path):
            raise InputError(
                f"{path}: will not be replaced, because dcmcf did not write it; choose another folder"
            )


def write_project(folder: str | Path, chapters: Mapping[str, Sequence[Statement]]) -> None:
    """Write the statements of `chapters`, whose proofs have been run. Each chapter's proofs have a file."""
    prepare_folder(folder, list(chapters))
    files = project_files(chapters)
    for name, text in files.items():
        write_atomically(Path(folder, name), text.encode())
    for path in Path(folder).glob(f"{_proofs_of('*')}.v"):
        if path.name not in files and _is_ours(path):
            path.unlink()


def project_files(chapters: Mapping[str, Sequence[Statement]]) -> dict[str, str]:
    """The text of each file, by its name."""
    statements = [statement for chapter in chapters.values() for statement in chapter]
    script = Script()
    names = {statement: script.declare(statement.id) for statement in statements}
    theorems = (theorem for each in statements for part in each.parts if (theorem := _theorem(part)))
    translator = Translator(script, theorems)

    script.add(comment(_STATEMENTS))
    for statement in statements:
        _state(statement, names[statement], translator)
    bodies = {"Statements": script.take()}
    for chapter, members in chapters.items():
        for statement in members:
            for name, part in _parts(statement, names[statement]):
                script.add(wrapped(f"Lemma {name}' : {name}.\n{_proof(part, translator)}"))
        bodies[_proofs_of(chapter)] = script.take()
    bodies[_LAST_FILE] = "\n\n".join([comment(_THEOREMS), *_conclusions(names)])

    modules = _modules(list(chapters))
    texts = {"Language": source("Language.v"), "Replay": f"{_imports(['Language'])}\n\n{source('Replay.v')}"}
    for name, body in bodies.items():
        earlier = ["Language"] if name == "Statements" else modules[: modules.index(name)]
        texts[name] = f"{PREAMBLE}\n{_imports(earlier)}\n\n{body}\n"
    return {f"{name}.v": f"(* {_SIGNATURE} *)\n\n{text}" for name, text in texts.items()} | _build_files(
        modules
    )


def _proofs_of(chapter: str) -> str:
    return f"Proofs_{chapter.replace('-', '_')}"


def _modules(chapters: Sequence[str]) -> list[str]:
    return [*_FIRST_FILES, *map(_proofs_of, chapters), _LAST_FILE]


def _imports(modules: Sequence[str]) -> str:
    return wrapped(f"From {_LIBRARY} Require Import {' '.join(modules)}.")


def _is_ours(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return _SIGNATURE.encode() in file.readline()
    except OSError:
        return False


def _theorem(part: Lemma) -> Theorem | None:
    return part.theorem if part.theorem and part.theorem.hypotheses <= set(part.given) else None


def _sequent(part: Lemma) -> Sequent:
    return Sequent(assumptions(part.theorem), part.given, part.claim)


def _parts(statement: Statement, name: str) -> list[tuple[str, Lemma]]:
    if len(statement.parts) == 1:
        return [(name, statement.parts[0])]
    return [(f"{name}_part_{number}", part) for number, part in enumerate(statement.parts, 1)]


def _state(statement: Statement, name: str, translator: Translator) -> None:
    script, parts = translator.script, _parts(statement, name)
    script.add(comment(f"* {statement.id}: {statement.title}"))
    corrected = [f"It holds as corrected by {each}." for each in statement.corrected_by]
    for remark in filter(None, [statement.note, statement.encoding, *corrected]):
        script.add(comment(remark))
    for label, part in parts:
        proposition = translator.statement(_sequent(part))
        script.add(f"{comment(part.title)}\n" + wrapped(f"Definition {label} : Prop :=\n  {proposition}."))
    if len(parts) != 1:
        script.add(wrapped(f"Definition {name} : Prop :=\n  {' ∧ '.join(label for label, _ in parts)}."))


def _proof(part: Lemma, translator: Translator) -> str:
    if theorem := _theorem(part):
        return translator.proof(_sequent(part), theorem)
    return 'Proof. fail "dcmcf has no proof of this". Qed.'


def _conclusions(names: Mapping[Statement, str]) -> Iterator[str]:
    def conjoined(proofs: Sequence[str]) -> str:
        return reduce(lambda left, right: f"(conj {left} {right})", proofs)

    for statement, name in names.items():
        proof = conjoined([f"{label}'" for label, _ in _parts(statement, name)])
        yield wrapped(f"Theorem {name} : Statements.{name}.\nProof. exact {proof}. Qed.")
    listed = ", ".join(names.values())
    yield wrapped(f"Definition everything := ({listed}).\nPrint Assumptions everything.")


def _build_files(modules: Sequence[str]) -> dict[str, str]:
    rules = [f"{later}.vo: {earlier}.vo" for earlier, later in pairwise(modules)]
    makefile = [
        f"# {_SIGNATURE}",
        "# `make` has Coq check every statement of Statements.v.",
        "",
        "COQC ?= coqc",
        "",
        ".PHONY: all clean",
        ".DELETE_ON_ERROR:",
        "",
        f"all: {_LAST_FILE}.vo",
        "",
        *rules,
        "",
        "%.vo: %.v",
        f"\t$(COQC) -q -noglob -Q . {_LIBRARY} $<",
        "",
        "clean:",
        f"\trm -f $(foreach name,{' '.join(modules)},$(name).vo $(name).vok $(name).vos .$(name).aux)",
    ]
    listing = [f"# {_SIGNATURE}", f"-Q . {_LIBRARY}", *(f"{name}.v" for name in modules)]
    return {"Makefile": "\n".join(makefile) + "\n", "_CoqProject": "\n".join(listing) + "\n"}
