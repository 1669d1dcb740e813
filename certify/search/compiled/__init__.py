"""Tools for the compiled inner loops.

`jit` compiles and caches them, `lanes` is a vector of floats, and `lbfgs` is the quasi-Newton method. Imports
nothing else of the search.
"""

from collections.abc import Callable
from contextvars import ContextVar

BEFORE_COMPILING: ContextVar[Callable[[], None] | None] = ContextVar("before_compiling", default=None)
"""Called on this thread whenever a function is not in the cache. It may raise, and so prevent the wait."""
