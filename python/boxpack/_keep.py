"""Replanning."""

from __future__ import annotations

import json
import operator
import os
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack
from ctypes import c_int
from pathlib import Path
from typing import Any

from ._header import BOXPACK_MAX_BOXES
from ._library import c_path, check, library
from ._problem import Keys, Problem, Source
from ._result import Result


def keep(
    problem: Source,
    earlier: Result | str | os.PathLike[str],
    loaded: Iterable[int | None] | None = None,
    *,
    keys: Keys = None,
    reading: Keys = None,
) -> dict[str, Any]:
    """The problem for `solve`, with the boxes fixed that an `earlier` result, or its JSON file, has loaded.

    `loaded` gives, for that result's first containers, how many boxes of each one's loading order are aboard, or None
    for all of one. Without it, every box is kept. The other arguments are those of `solve`.
    """
    given = () if loaded is None else loaded
    counts = [
        BOXPACK_MAX_BOXES if own is None else max(-1, min(operator.index(own), BOXPACK_MAX_BOXES)) for own in given
    ]
    with ExitStack() as cleanup:
        own = Problem(cleanup)
        own.read(problem, keys, reading, has_cost=False, stacklevel=2)
        if isinstance(earlier, Result):
            path = Path(cleanup.enter_context(tempfile.TemporaryDirectory()), "result.json")
            earlier.save(path)
            earlier = path
        array = None if loaded is None else (c_int * (len(counts) + 1))(*counts)
        check(library.boxpack_problem_keep(own.handle, c_path(earlier), len(counts), array))
        return dict(json.loads(own.json()))
