"""Compiling per-frame work, and telling the user when that takes a while."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Every fast-math freedom but those that assume finite numbers: log probabilities reach minus infinity.
_FAST_MATH = {"nsz", "arcp", "contract", "afn", "reassoc"}


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk.

    The cache notices edits to the kernel's own file only. After editing a kernel or a constant that another
    file's kernel uses, delete that package's `__pycache__`.
    """
    compile_ = numba.njit(cache=True, nogil=True, fastmath=_FAST_MATH, error_model="numpy")
    return cast(Function, compile_(function))


def lean_kernel(function: Function) -> Function:
    """A part of a kernel, which neither allocates nor returns an array. Called from Python, it is plain Python.

    It counts no references, which would take most of the time of small functions that pass tuples of arrays
    to each other, and it has no wrapper for Python, which would take much of their compiling.
    """
    compile_ = register_jitable(fastmath=_FAST_MATH, error_model="numpy", no_cfunc_wrapper=True, _nrt=False)
    return cast(Function, compile_(function))


@contextmanager
def on_first_compile(announce: Callable[[], None]) -> Iterator[None]:
    """Call `announce` once, if a kernel used within the block is not in the cache."""
    pending = [announce]

    class Watcher(event.Listener):
        def on_start(self, _: event.Event) -> None:
            while pending:
                pending.pop()()

        def on_end(self, _: event.Event) -> None:
            pass

    with event.install_listener("numba:compile", Watcher()):
        yield
