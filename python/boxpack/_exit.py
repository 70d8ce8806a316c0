"""Ends the runs of other threads before Python exits.

Once it shuts down, Python kills a thread that runs a callback. Inside the library that would abort the process.
"""

from __future__ import annotations

import atexit
import ctypes
import os
import threading
import time

# A callback that has not returned after the first is interrupted. One that is blocked is left behind after the second.
GRACE_SECONDS = 0.5
PATIENCE_SECONDS = 5.0

_runs: set[Run] = set()
_exiting_thread: int | None = None


class Run:
    """A call of the library that may call back."""

    def __init__(self) -> None:
        self.caller = threading.get_ident()
        self.threads_in_callback: set[int] = set()

    def begin(self) -> None:
        _runs.add(self)
        if self.must_end():
            self.end()
            # By this exception a thread ends silently.
            raise SystemExit

    def must_end(self) -> bool:
        """The exiting thread itself may go on, in a later `atexit` handler."""
        return _exiting_thread not in (None, self.caller)

    def end(self) -> None:
        _runs.discard(self)


def _await_runs(seconds: float) -> list[Run]:
    """Gives those that are left."""
    deadline = time.monotonic() + seconds
    while (left := [run for run in _runs.copy() if run.must_end()]) and time.monotonic() < deadline:
        time.sleep(0.01)
    return left


@atexit.register
def _end_runs() -> None:
    global _exiting_thread
    _exiting_thread = threading.get_ident()
    for run in _await_runs(GRACE_SECONDS):
        for thread in run.threads_in_callback.copy():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(SystemExit))
    _await_runs(PATIENCE_SECONDS)


os.register_at_fork(after_in_child=_runs.clear)
