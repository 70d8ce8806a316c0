"""A view of a result file."""

from __future__ import annotations

import json
import math
import os
import tempfile
from contextlib import ExitStack
from ctypes import byref, c_void_p
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import STOP_REASONS, Array, InputError, c_path, check, library, text_from
from ._problem import Keys, Problem, Source

# The picture of more boxes would stall a notebook.
MOST_BOXES_SHOWN = 10_000


@dataclass(frozen=True)
class StartReport:
    """How one start of a packing run went."""

    start: int
    strategy: str
    """Its search, in words that may change from one release to the next."""
    score: float | None
    """That of its best packing. A start of `auto` often has none, since it only seeks to beat the record."""
    record: float | None
    """The run's best score, with this start."""
    seconds: float
    """The wall time of the run so far."""
    duration: float
    itn: int
    """The r-algorithm's iterations under `paper`, and otherwise 0."""
    ncalls: int


def to_start_report(strategy: bytes, own: Any) -> StartReport:
    score, record = (None if math.isnan(value) else value for value in (own.score, own.record))
    return StartReport(own.start, strategy.decode(), score, record, own.seconds, own.duration, own.itn, own.ncalls)


class Result:
    """The best packing of a run, if any, and how the run went. Boxes are in the problem's order, counts expanded."""

    def __init__(self, problem: str, text: str, stop_reason: str, message: str) -> None:
        self._problem, self._text = problem, text
        self.data: dict[str, Any] = json.loads(text)
        """Every key of the result file."""
        self.status: str = self.data["status"]
        """`optimal`, `feasible`, `infeasible` or `not_found`."""
        self.stop_reason = stop_reason
        """`proof`, `target`, `time_limit`, `max_starts`, `callback`, or `running` in a progress callback."""
        self.message = message
        """Why there is no packing; otherwise empty."""
        self.objective: str = self.data.get("objective", "volume")
        self.score: float | None = self.data.get("score", self.data.get("volume"))
        """The objective's value; None without a packing."""
        self.bound: float | None = self.data.get("bound", self.data.get("lower_bound"))
        """It is proved that no packing has a better score. None if no such number is known."""
        self.boxes: list[dict[str, Any]] = self.data["boxes"]
        only = {"type": 0, **{key: self.data[key] for key in ("sides", "shape") if key in self.data}}
        self.containers: list[dict[str, Any]] = self.data.get("containers", [only] if only.get("sides") else [])
        """Those used. Like a box, one that is a cylinder has the key `shape`."""
        self.surveys: list[dict[str, Any]] = self.data.get("surveys", [])
        """What a load planner checks in each container; empty without support and axles."""
        self.starts: int = self.data["starts"]
        self.seconds: float = self.data["seconds"]
        self.version: str | None = self.data.get("version")
        """That of boxpack. It and the next four are None if a file does not say how it was made."""
        self.method: str | None = self.data.get("method")
        self.seed: int | None = self.data.get("seed")
        self.ranks: int | None = self.data.get("ranks")
        self.threads: int | None = self.data.get("threads")

    @property
    def volume(self) -> float | None:
        """Of all containers together; None without one."""
        shares = [math.pi / 4 if own.get("shape") == "cylinder" else 1 for own in self.containers]
        return sum(math.prod(own["sides"]) * share for own, share in zip(self.containers, shares)) if shares else None

    @cached_property
    def sides(self) -> Array:
        """Of the first container; empty without one. The first two of a cylinder are both its diameter."""
        return np.array(self.containers[0]["sides"] if self.containers else [], dtype=float)

    @cached_property
    def centers(self) -> Array:
        """A row for each box, from the middle of its container; NaN for a box that is left out."""
        return self._rows("center")

    @cached_property
    def sizes(self) -> Array:
        """A row for each box, as it is turned; NaN for a box that is left out."""
        return self._rows("size")

    @cached_property
    def turns(self) -> NDArray[np.int_]:
        """A row for each box: the given edge along each axis, from 1 and negative if reversed; 0 if it is left out."""
        return np.nan_to_num(self._rows("turn")).astype(int)

    @cached_property
    def problem(self) -> dict[str, Any]:
        """What was solved, with the keys of a problem file."""
        return dict(json.loads(self._problem))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the result file: as CSV to a name that ends in `.csv`, and otherwise as JSON."""
        if Path(path).suffix.lower() == ".csv":
            self._write(library.boxpack_result_write, path)
        else:
            Path(path).write_text(self._text, encoding="utf-8")

    def draw(self, path: str | os.PathLike[str]) -> None:
        """Writes a picture: `.svg`, or `.html` to turn and zoom."""
        if not self.containers:
            raise InputError("the result holds no packing to draw")
        self._write(library.boxpack_result_draw, path)

    def _write(self, writer: Any, path: str | os.PathLike[str]) -> None:
        with ExitStack() as cleanup:
            problem = Problem(cleanup).parse(self._problem.encode())
            check(writer(stored(self, problem, cleanup), problem.handle, c_path(path)))

    def __repr__(self) -> str:
        outcome = f"{self.objective} {self.score:.6g}" if self.score is not None else self.message
        return f"<boxpack.Result {self.status}: {outcome}>"

    def _repr_svg_(self) -> str | None:
        if len(self.sides) not in (2, 3) or len(self.boxes) > MOST_BOXES_SHOWN:
            return None
        with tempfile.TemporaryDirectory() as folder:
            picture = Path(folder, "packing.svg")
            self.draw(picture)
            return picture.read_text(encoding="utf-8")

    def _rows(self, key: str) -> Array:
        absent = [math.nan] * len(self.sides)
        rows = [box.get(key) or absent for box in self.boxes] if self.containers else []
        return np.array(rows, dtype=float).reshape(len(rows), len(self.sides))


def read_result(path: str | os.PathLike[str], problem: Source, *, keys: Keys = None, reading: Keys = None) -> Result:
    """Reads and verifies a result file of the problem that the other arguments state, as for `solve`.

    An invalid packing has the status `not_found`, and the message names its fault.
    """
    with ExitStack() as cleanup:
        own = Problem(cleanup)
        text = own.read(problem, keys, reading, has_cost=False, stacklevel=2)
        return to_result(read_handle(path, own, cleanup), own, text)


def to_result(handle: c_void_p, problem: Problem, problem_text: str) -> Result:
    text = text_from(library.boxpack_result_json, handle, problem.handle)
    stop_reason = STOP_REASONS[library.boxpack_result_stop_reason(handle)]
    return Result(problem_text, text, stop_reason, library.boxpack_result_message(handle).decode())


def read_handle(path: str | os.PathLike[str], problem: Problem, cleanup: ExitStack) -> c_void_p:
    handle = c_void_p()
    cleanup.callback(library.boxpack_result_free, handle)
    check(library.boxpack_result_read(c_path(path), problem.handle, byref(handle)))
    return handle


def stored(result: Result, problem: Problem, cleanup: ExitStack) -> c_void_p:
    """A `Result` is plain text, so that it can be pickled. This gives the library's own again."""
    if not isinstance(result, Result):
        raise TypeError(f"resume must be a Result, such as read_result gives, not {result!r}")
    with tempfile.TemporaryDirectory() as folder:
        result.save(Path(folder, "result.json"))
        return read_handle(Path(folder, "result.json"), problem, cleanup)
