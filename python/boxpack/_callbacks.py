"""Python code that the library calls. An exception cannot pass through C, so it ends the run and is raised after it."""

from __future__ import annotations

import functools
import signal
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any


class Callbacks:
    """Surrounds one call of the library, and raises what its callbacks or a signal's handler raised."""

    def __init__(self) -> None:
        self._failure: BaseException | None = None
        self._handlers: dict[int, Any] = {}
        self._thread = threading.local()
        self._alive: list[Any] = []

    def wrap(self, prototype: Any, function: Callable[..., object]) -> Any:
        """`function` as a C callback, which stops the run if it returns something true or raises."""

        def callback(*arguments: Any) -> bool:
            try:
                try:
                    self._thread.can_catch = True
                    return self._failure is not None or bool(function(*arguments))
                finally:
                    self._thread.can_catch = False
            except BaseException as failure:
                self._note(failure)
                return True

        self._alive.append(prototype(callback))
        return self._alive[-1]

    def __enter__(self) -> Callbacks:
        # Python runs a handler as soon as a callback begins, before its `try`, and ctypes would drop the exception.
        if threading.current_thread() is threading.main_thread():
            for number in signal.valid_signals():
                handler = signal.getsignal(number)
                if callable(handler):
                    self._handlers[number] = signal.signal(number, functools.partial(self._on_signal, handler))
        return self

    def __exit__(self, *exception: object) -> None:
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
            if getattr(self._thread, "can_catch", False):
                self._thread.can_catch = False
                raise

    def _note(self, failure: BaseException) -> None:
        if self._failure is None:
            self._failure = failure
