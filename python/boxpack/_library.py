"""The C interface through ctypes, which releases the GIL for each call."""

from __future__ import annotations

import ctypes
import operator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
DOUBLES = ctypes.POINTER(ctypes.c_double)

library = ctypes.CDLL(str(Path(__file__).with_name("libboxpack_python.so")))
for _function in (library.boxpack_version, library.boxpack_last_error, library.boxpack_result_message):
    _function.restype = ctypes.c_char_p

ERROR_ARGUMENT = -1
ERROR_TOO_LARGE = -2
STOP_REASONS = ("running", "proof", "target", "time_limit", "max_starts", "callback")


class Error(Exception):
    """A failure, with the library's message."""


class InputError(Error, ValueError):
    """An argument is out of range, past a limit or at odds with another."""


def version() -> str:
    return str(library.boxpack_version().decode())


def check(code: int, message: str | None = None) -> None:
    """Raises the error of a C function that has returned `code` on this thread."""
    if code != 0:
        kind = InputError if code in (ERROR_ARGUMENT, ERROR_TOO_LARGE) else Error
        raise kind(message or library.boxpack_last_error().decode(errors="replace"))


def to_c(kind: Any, value: Any, name: str) -> Any:
    """`value` as a number of that C type. ctypes alone would wrap a large integer around."""
    is_real = kind is ctypes.c_double
    try:
        converted = kind(value if is_real else operator.index(value))
    except TypeError:
        raise TypeError(f"{name} must be {'a number' if is_real else 'an integer'}, not {value!r}") from None
    if not is_real and converted.value != value:
        raise InputError(f"{name} is {value}, which does not fit {8 * ctypes.sizeof(kind)} bits")
    return converted
