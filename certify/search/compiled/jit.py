"""Compiling the inner loops."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.uint32]
"""Unsigned, which spares compiled code the test for a negative index."""

_F = TypeVar("_F", bound=Callable[..., object])


def compiled(function: _F) -> _F:
    """Compile `function` at its first call, and keep the result on disk where that is possible.

    The cache watches only the function's own file: after changing what it calls, delete `__pycache__`.
    """
    options = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "contract", "nsz", "arcp"}}
    try:
        return cast(_F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder for the cache is writable
        return cast(_F, numba.njit(**options)(function))
