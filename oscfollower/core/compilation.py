"""Compiling per-frame work, and telling the user when that takes a while."""

import os
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parents[1]
_KERNEL_FOLDERS = ("followers", "listen")  # elsewhere, a kernel uses nothing from another file

# Every fast-math freedom but those that assume finite numbers: log probabilities reach minus infinity.
_FAST_MATH = {"nsz", "arcp", "contract", "afn", "reassoc"}


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk."""
    compile_ = numba.njit(cache=True, nogil=True, fastmath=_FAST_MATH, error_model="numpy")
    settings: Any = numba.config
    users_choice = settings.CACHE_DIR
    settings.CACHE_DIR = str(_cache_folder(users_choice))
    try:
        return cast(Function, compile_(function))
    finally:
        settings.CACHE_DIR = users_choice


@cache
def _cache_folder(users_choice: str) -> Path:
    """Named for all the source that kernels draw on.

    Numba checks only a kernel's own file, so after an upgrade it would go on running the old code of what the
    kernel calls.
    """
    sources = sorted(path for folder in _KERNEL_FOLDERS for path in (_PACKAGE / folder).rglob("*.py"))
    checksum = zlib.crc32(b"".join(path.read_bytes() for path in [Path(__file__), *sources]))
    home = _PACKAGE / "__pycache__" if os.access(_PACKAGE, os.W_OK) else user_cache_path("oscfollower")
    return Path(users_choice or home, f"kernels-{checksum:08x}")


def lean_kernel(function: Function) -> Function:
    """A part of a kernel that neither allocates nor returns an array. To Python, it is plain Python.

    It is inlined and counts no references, since passing tuples of arrays would otherwise take most of a
    small function's time. It has no wrapper for Python, which would take much of its compiling.
    """
    compile_ = register_jitable(
        fastmath=_FAST_MATH, error_model="numpy", no_cfunc_wrapper=True, _nrt=False, forceinline=True
    )
    return compile_(function)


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
