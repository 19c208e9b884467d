"""Compile an inner loop with Numba, whatever state its cache on disk is in."""

import contextlib
from collections.abc import Callable
from typing import Any

import numba


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return the function in machine code. It is compiled, or loaded, at its first call."""
    dispatcher = None

    def call(*arguments: Any) -> Any:
        nonlocal dispatcher
        if dispatcher is None:
            dispatcher = _dispatcher(function, tuple(map(numba.typeof, arguments)))
        return dispatcher(*arguments)

    return call


def _dispatcher(function: Callable[..., Any], signature: tuple[Any, ...]) -> Any:
    # A damaged cache raises whatever unpickling does; a full disk or no folder, something else.
    for is_damaged in False, True:
        with contextlib.suppress(Exception):
            dispatcher = numba.njit(cache=True)(function)
            if is_damaged:
                dispatcher.recompile()  # which empties the cache
            dispatcher.compile(signature)
            return dispatcher
    return numba.njit(function)
