"""The cache of compiled code saves a compile, and can cost no more than one."""

import contextvars
import importlib
import shutil
import sys

import pytest

from certify.search.compiled import BEFORE_COMPILING, jit

SOURCES = {
    "__init__": "",
    "far": "FACTOR = 2\n",
    "near": "from kernels.far import FACTOR\n",
    "loop": (
        "from certify.search.compiled.jit import compiled\nfrom kernels import near\n\n"
        "@compiled\ndef scaled(x):\n    return near.FACTOR * x\n"
    ),
}


@pytest.fixture
def package(tmp_path, monkeypatch):
    (tmp_path / "kernels").mkdir()
    for name, source in SOURCES.items():
        (tmp_path / "kernels" / f"{name}.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    return tmp_path / "kernels"


def fresh():
    """The function as a new process would import it."""
    for name in [name for name in sys.modules if name.partition(".")[0] == "kernels"]:
        del sys.modules[name]
    jit._digest.cache_clear()
    return importlib.import_module("kernels.loop").scaled


def called(function):
    """Its value at 5, and whether that came from the cache."""
    return function(5), bool(function.stats.cache_hits)


def test_a_change_to_a_module_that_is_imported_indirectly_is_noticed(package):
    assert [called(fresh()), called(fresh())] == [(10, False), (10, True)]
    (package / "far.py").write_text("FACTOR = 3\n")
    assert [called(fresh()), called(fresh())] == [(15, False), (15, True)]
    assert len(list(package.glob("__pycache__/*"))) == 1


def test_a_damaged_file_is_replaced(package):
    called(fresh())
    (file,) = package.glob("__pycache__/*")
    whole = file.read_bytes()
    middle = whole.index(b"ELF" if b"ELF" in whole else b"scaled")
    for damaged in (b"", whole[:-9], whole[:middle] + b"???" + whole[middle + 3 :]):
        file.write_bytes(damaged)
        assert [called(fresh()), called(fresh())] == [(10, False), (10, True)]


def test_a_cache_that_cannot_be_saved_is_done_without(package):
    function = fresh()
    shutil.rmtree(package / "__pycache__")
    (package / "__pycache__").touch()
    assert called(function) == (10, False)


def test_a_compile_is_announced_and_can_be_prevented(package):
    def called_with(announce):
        context = contextvars.copy_context()
        context.run(BEFORE_COMPILING.set, announce)
        return context.run(called, fresh())

    with pytest.raises(ZeroDivisionError):
        called_with(lambda: 1 / 0)
    announced = []
    assert [called_with(lambda: announced.append(1)) for _ in range(2)] == [(10, False), (10, True)]
    assert announced == [1]
