"""Python code that the library calls. An exception cannot pass through C, so it ends the run and is raised after it."""

from __future__ import annotations

import functools
import signal
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any

import numpy as np

from ._exit import Run
from ._library import Array, InputError


class Callbacks:
    """Surrounds one call of the library, and raises what its callbacks or a signal's handler raised."""

    def __init__(self) -> None:
        self._failure: BaseException | None = None
        self._handlers: dict[int, Any] = {}
        self._run = Run()
        self._alive: list[Any] = []

    def wrap(self, prototype: Any, function: Callable[..., object]) -> Any:
        """`function` as a C callback, which stops the run if it returns something true or raises."""

        def callback(*arguments: Any) -> bool:
            try:
                try:
                    self._run.threads_in_callback.add(threading.get_ident())
                    if self._run.must_end():
                        raise SystemExit
                    return self._failure is not None or bool(function(*arguments))
                finally:
                    self._run.threads_in_callback.discard(threading.get_ident())
            except BaseException as failure:  # noqa: BLE001 - it is raised after the call
                self._note(failure)
                return True

        self._alive.append(prototype(callback))
        return self._alive[-1]

    def __enter__(self) -> Callbacks:  # noqa: PYI034 - Self needs Python 3.11
        self._run.begin()
        # Python runs a handler as soon as a callback begins, before its `try`, and ctypes would drop the exception.
        if threading.current_thread() is threading.main_thread():
            for number in signal.valid_signals():
                handler = signal.getsignal(number)
                if callable(handler):
                    self._handlers[number] = signal.signal(number, functools.partial(self._on_signal, handler))
        return self

    def __exit__(self, *exception: object) -> None:
        self._run.end()
        for number, handler in self._handlers.items():
            # A callback or a handler may have set another.
            if getattr(signal.getsignal(number), "func", None) == self._on_signal:
                signal.signal(number, handler)
        self._alive.clear()
        if self._failure is not None:
            raise self._failure

    def _on_signal(self, handler: Callable[..., object], number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)
        except BaseException as failure:
            self._note(failure)
            if threading.get_ident() in self._run.threads_in_callback:
                self._run.threads_in_callback.discard(threading.get_ident())
                raise

    def _note(self, failure: BaseException) -> None:
        if self._failure is None:
            self._failure = failure


def copied(pointer: Any, *shape: int) -> Array:
    """The library's array lives only during the callback, and a user's function may keep what it gets."""
    return np.array(np.ctypeslib.as_array(pointer, shape))


def store(values: Any, name: str, pointer: Any, *shape: int) -> None:
    array = np.asarray(values, dtype=np.float64)
    if array.shape != shape:
        raise InputError(f"{name} has the shape {array.shape}; it must be {shape}")
    np.ctypeslib.as_array(pointer, shape)[...] = array


def store_answer(answer: object, f: Any, g: Any, *shape: int) -> None:
    if not isinstance(answer, (tuple, list)) or len(answer) != 2:
        raise TypeError(f"the function must return its value and a subgradient, not {answer!r}")
    f[0] = float(answer[0])
    store(answer[1], "the subgradient", g, *shape)
