"""Verification and certificates for the Delay-Constrained Maximum Concurrent Flow problem.

The names of `__init__.pyi`, `dcmcf.testing` and `dcmcf.symbolic` are the public API. Each is imported at its
first use, so that a program waits only for the libraries it needs. `api` holds their code, `cli` the command
line, `report` the pages and plots, and `experiments` the paper's Section 6. May import every other package.
"""

import re
from importlib import import_module
from pkgutil import get_data

__version__ = "0.1.0"

_STUB = (get_data(__name__, "__init__.pyi") or b"").decode()
_MODULES = {name: module for module, name in re.findall(r"^from (\S+) import (\w+) as", _STUB, re.MULTILINE)}
__all__ = sorted(_MODULES)


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module 'dcmcf' has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
