"""A view of a result file."""

from __future__ import annotations

import json
import math
import os
import subprocess
import tempfile
from functools import cached_property
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from ._library import Array, Error, InputError

# The picture of more boxes would stall a notebook.
MOST_BOXES_SHOWN = 10_000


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
        only = [{"type": 0, "sides": self.data["sides"]}] if self.data.get("sides") else []
        self.containers: list[dict[str, Any]] = self.data.get("containers", only)
        self.starts: int = self.data["starts"]
        self.seconds: float = self.data["seconds"]

    @property
    def volume(self) -> float | None:
        """Of all containers together; None without one."""
        return sum(math.prod(container["sides"]) for container in self.containers) if self.containers else None

    @cached_property
    def sides(self) -> Array:
        """Of the first container; empty without one."""
        return np.array(self.containers[0]["sides"] if self.containers else [], dtype=float)

    @cached_property
    def centers(self) -> Array:
        """A row for each box, from the middle of its container; NaN for a box that is left out."""
        return self._rows("center")

    @cached_property
    def sizes(self) -> Array:
        """A row for each box, as it is turned; NaN for a box that is left out."""
        return self._rows("size")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the result file, as JSON."""
        Path(path).write_text(self._text, encoding="utf-8")

    def draw(self, path: str | os.PathLike[str]) -> None:
        """Writes a picture: `.svg`, or `.html` to turn and zoom."""
        if not self.containers:
            raise InputError("the result holds no packing to draw")
        with tempfile.TemporaryDirectory() as folder:
            problem, result = Path(folder, "problem.json"), Path(folder, "result.json")
            problem.write_text(self._problem, encoding="utf-8")
            self.save(result)
            files = [str(problem), str(result), f"--picture={os.fspath(path)}"]
            arguments = [str(find_command()), "verify", "--no-mpi", *files]
            run = subprocess.run(arguments, capture_output=True, encoding="utf-8", errors="replace", check=False)
        if run.returncode != 0:
            lines = (run.stdout + run.stderr).splitlines() or [f"the command ended with {run.returncode}"]
            raise Error(lines[-1].removeprefix("boxpack: "))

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


def find_command() -> Path:
    """The command of this very install, which need not be on the path."""
    recorded = [Path(str(file.locate())) for file in metadata.files("boxpack") or [] if file.name == "boxpack"]
    # `pip install --target` moves it after it has been recorded.
    for path in (*recorded, Path(__file__).parents[1] / "bin" / "boxpack"):
        if path.is_file():
            return path
    raise Error("the command boxpack, which draws the pictures, is missing; install the package again")
