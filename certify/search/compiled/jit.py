"""Compiling the inner loops, and keeping the result on disk. A cache that fails costs only a compile."""

import ast
import hashlib
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps
from numpy.typing import NDArray

from certify.search.compiled import BEFORE_COMPILING

Indices = NDArray[np.uint32]
"""Unsigned, which spares compiled code the test for a negative index."""

_F = TypeVar("_F", bound=Callable[..., object])


def compiled(function: _F) -> _F:
    """Compile `function` at its first call, and keep the result on disk where that is possible."""
    options = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "contract", "nsz", "arcp"}}
    dispatcher = numba.njit(**options)(function)
    compile_afresh = dispatcher._compiler.compile

    def announced(*arguments: object) -> object:
        if announce := BEFORE_COMPILING.get():
            announce()
        return compile_afresh(*arguments)

    dispatcher._compiler.compile = announced
    with suppress(RuntimeError, OSError):  # no folder is writable, or there is no source
        dispatcher._cache = _Cache(function)
    return cast(_F, dispatcher)


def stage(function: _F) -> _F:
    """A part of a compiled function, which is compiled in its place."""
    return cast(_F, numba.njit(inline="always")(function))


class _Cache(FunctionCache):  # type: ignore[misc]
    """Numba's cache in sealed files. Its own are run unchecked, and watch only the function's own source."""

    def __init__(self, function: Callable[..., object]) -> None:
        super().__init__(function)
        stem = Path(self.cache_path, self._impl.filename_base)
        self._cache_file = _SealedFiles(stem, numba.__version__.encode() + _digest(function.__module__))

    def save_overload(self, signature: object, result: object) -> None:
        with suppress(OSError):
            super().save_overload(signature, result)


class _SealedFiles:
    """One file for each key. It opens with a hash of the `sources` and of its content, or it is not used."""

    def __init__(self, stem: Path, sources: bytes) -> None:
        self._stem, self._sources = stem, sources

    def load(self, key: object) -> Any:
        try:
            seal, _, content = self._path(key).read_bytes().partition(b"\n")
        except OSError:
            return None
        if seal != self._seal(content):
            return None
        saved_key, code = pickle.loads(content)
        return code if saved_key == key else None

    def save(self, key: object, code: object) -> None:
        content = dumps((key, code))
        self._path(key).write_bytes(self._seal(content) + b"\n" + content)

    def _path(self, key: object) -> Path:
        return Path(f"{self._stem}.{hashlib.sha256(repr(key).encode()).hexdigest()[:16]}.nbc")

    def _seal(self, content: bytes) -> bytes:
        return hashlib.sha256(self._sources + content).hexdigest().encode()


@cache
def _digest(module: str) -> bytes:
    """A hash of a module's source, and of all that it imports from its own package, however indirectly."""
    source = Path(sys.modules[module].__file__ or "").read_bytes()
    digest, package = hashlib.sha256(source), module.partition(".")[0]
    for statement in ast.parse(source).body:
        names = []
        if isinstance(statement, ast.Import):
            names = [alias.name for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom):
            names = [
                str(statement.module),
                *(f"{statement.module}.{alias.name}" for alias in statement.names),
            ]
        for name in names:
            if name.partition(".")[0] == package and name in sys.modules:
                digest.update(_digest(name))
    return digest.digest()
