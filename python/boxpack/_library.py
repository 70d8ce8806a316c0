"""The C interface through ctypes, which releases the GIL for each call."""

from __future__ import annotations

import ctypes
import operator
import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _header as header
from ._json import as_printed

Array = NDArray[np.float64]

library = ctypes.CDLL(str(Path(__file__).with_name("libboxpack.so")))
for _name, (_result, *_arguments) in header.PROTOTYPES.items():
    # A build without MPI lacks some.
    if _function := getattr(library, _name, None):
        _function.restype, _function.argtypes = _result, _arguments


def constants(prefix: str) -> dict[str, int]:
    """The header's constants that start so, by the rest of their names in lower case."""
    return {name.removeprefix(prefix).lower(): value for name, value in vars(header).items() if name.startswith(prefix)}


STOP_REASONS = {value: name for name, value in constants("BOXPACK_STOP_").items()}


class Error(Exception):
    """A failure, with the library's message."""


class InputError(Error, ValueError):
    """An argument is out of range, past a limit or at odds with another."""


def version() -> str:
    return str(library.boxpack_version().decode())


def check(code: int) -> None:
    """Raises the error of a C function that has returned `code` on this thread."""
    if code != 0:
        kind = InputError if code in (header.BOXPACK_ERROR_ARGUMENT, header.BOXPACK_ERROR_TOO_LARGE) else Error
        raise kind(library.boxpack_last_error().decode(errors="replace"))


def c_text(text: bytes) -> bytes:
    if b"\0" in text:
        raise InputError("a text or a path holds a NUL character")
    return text


def c_path(path: str | os.PathLike[str]) -> bytes:
    """For the library `-` is standard input or output, and for Python a file."""
    name = c_text(os.fsencode(path))
    return b"./-" if name == b"-" else name


def text_from(function: Any, *arguments: object) -> str:
    """The text that a C function makes."""
    made = ctypes.POINTER(ctypes.c_char)()
    try:
        check(function(*arguments, ctypes.byref(made)))
        return ctypes.string_at(made).decode()
    finally:
        library.boxpack_text_free(made)


def to_c(kind: Any, value: Any, name: str) -> Any:
    """`value` as a number of that C type. ctypes alone would wrap a large integer around."""
    is_real = kind is ctypes.c_double
    try:
        converted = kind(as_printed(value) if is_real else operator.index(value))
    except TypeError:
        raise TypeError(f"{name} must be {'a number' if is_real else 'an integer'}, not {value!r}") from None
    if not is_real and converted.value != value:
        raise InputError(f"{name} is {value}, which does not fit {8 * ctypes.sizeof(kind)} bits")
    return converted
