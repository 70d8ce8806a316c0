"""Python's values as JSON, with each number as its user sees it."""

from __future__ import annotations

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np


def dumps(value: Any) -> bytes:
    return json.dumps(value, default=to_plain).encode()


def as_printed(number: Any) -> Any:
    """A short float means the decimal that it prints. Widened bit for bit, three times 0.4 is well over 1.2."""
    if isinstance(number, (np.float16, np.float32)) and not float(number).is_integer():
        return float(np.format_float_scientific(number, unique=True))
    return number


def to_plain(value: Any) -> Any:
    """What `json` does not know, in types that it does."""
    if isinstance(value, Mapping):
        return dict(value)
    if not hasattr(value, "tolist") or isinstance(value, np.complexfloating):
        raise TypeError(f"a problem holds real numbers, text, lists, arrays and dicts, not {value!r}")
    dtype = np.dtype(object)
    # Another library's array may refuse, for instance if it lies on a GPU.
    with suppress(TypeError, RuntimeError):
        dtype = np.asarray(value).dtype
    return plain_entries(value.tolist(), dtype)


def plain_entries(entry: Any, dtype: Any) -> Any:
    """`entry` comes from `tolist`, which has widened the numbers of that `dtype`."""
    if isinstance(entry, list):
        return [plain_entries(inner, dtype) for inner in entry]
    if isinstance(entry, tuple) and dtype.names:
        return [plain_entries(field, dtype[at].base) for at, field in enumerate(entry)]
    if not isinstance(entry, (float, np.floating)):
        return entry
    return float(as_printed(dtype.type(entry) if dtype.kind == "f" else entry))
