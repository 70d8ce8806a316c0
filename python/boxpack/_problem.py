"""From a dict, a file, a DataFrame or a result to the library's problem."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from ctypes import byref, c_void_p
from typing import Any, Protocol, Union

from ._json import dumps
from ._library import InputError, c_path, c_text, check, library, text_from


class Table(Protocol):
    """A DataFrame of pandas, or its like."""

    def to_csv(self, *arguments: Any, **keys: Any) -> Any: ...


class Solved(Protocol):
    """A `Result`. As a problem, it has its loaded containers for boxes."""

    data: dict[str, Any]


Source = Union[Mapping[str, Any], str, "os.PathLike[str]", Table, Solved]
Keys = Union[Mapping[str, Any], None]


class Problem:
    """A `boxpack_problem`, which `cleanup` frees."""

    def __init__(self, cleanup: ExitStack) -> None:
        self.handle = c_void_p()
        cleanup.callback(library.boxpack_problem_free, self.handle)

    def parse(self, text: bytes, reading: Keys = None) -> Problem:
        check(library.boxpack_problem_parse(c_text(text), dumps(reading or {}), byref(self.handle)))
        return self

    def read(self, source: Source | None, keys: Keys, reading: Keys, has_cost: bool, stacklevel: int) -> str:
        """Warns of the reader's notes, and gives the text of the problem file."""
        changes, text = dict(keys or {}), None
        if has_cost:
            if changes.get("objective") or (isinstance(source, Mapping) and "objective" in source):
                raise InputError("the cost is the objective, so the problem must not name one")
            changes["objective"] = "cost"
        if isinstance(source, Mapping):
            text = dumps({key: listed(own) if key in ("boxes", "containers") else own for key, own in source.items()})
            self.parse(text, reading)
        elif isinstance(source, (str, os.PathLike)):
            check(library.boxpack_problem_read(c_path(source), dumps(reading or {}), byref(self.handle)))
        elif source is not None and hasattr(source, "to_csv"):
            self.parse(as_csv(source).encode(), {"decimal": "point", "encoding": "utf-8", **(reading or {})})
        elif source is not None and isinstance(getattr(source, "data", None), dict):
            self.parse(dumps(source.data), reading)
        else:
            kind = type(source).__name__
            raise TypeError(f"the problem must be a dict, a file's path, a DataFrame or a Result, not {kind}")
        if changes:
            check(library.boxpack_problem_apply(self.handle, dumps(changes)))
        for line in library.boxpack_problem_notes(self.handle).decode().splitlines():
            warnings.warn(line.partition(": ")[2], stacklevel=stacklevel + 1)
        is_as_given = not changes and not reading and not (isinstance(source, Mapping) and "format" in source)
        return text.decode() if text and is_as_given else self.json()

    def json(self) -> str:
        return text_from(library.boxpack_problem_json, self.handle)


def listed(value: Any) -> Any:
    """The boxes may come from a generator, or from the values of a dict."""
    is_plain = isinstance(value, (str, bytes, Mapping, list, tuple)) or hasattr(value, "tolist")
    return list(value) if isinstance(value, Iterable) and not is_plain else value


def as_csv(table: Any) -> str:
    """An index that has a title, or holds text, is a column too. Text without a title names the boxes."""
    index = table.index
    is_titled = any(index.names)
    has_names = not is_titled and index.inferred_type == "string"
    return str(table.to_csv(index=is_titled or has_names, index_label="name" if has_names else None))
