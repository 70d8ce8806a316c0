"""boxpack.minimize with no options beside SLSQP and COBYLA, all through scipy.optimize.minimize.

Fails if boxpack ends more than 1e-6 from an optimum, relative to 1 + |f*|, or misses a constraint by more.
"""

from __future__ import annotations

import sys
import time
from typing import Any

import boxpack
import numpy as np
from constrained_problems import Problem, derivative, problems
from scipy.optimize import Bounds, minimize

ACCURACY = 1e-6
# With their default tolerances and limits the peers would stop short of that accuracy.
METHODS: dict[str, dict[str, Any]] = {
    "boxpack": {"method": boxpack.minimize},
    "SLSQP": {"method": "SLSQP", "tol": 1e-9, "options": {"maxiter": 3000}},
    "COBYLA": {"method": "COBYLA", "tol": 1e-9, "options": {"maxiter": 3000}},
}


def run(problem: Problem, name: str) -> tuple[float, int, float]:
    """The greater of the error and the violation, the calls of the function, and the CPU seconds."""
    kinds = [(kind, part) for kind, part in (("ineq", problem.inequalities), ("eq", problem.equalities)) if part]
    constraints = [{"type": kind, "fun": part, "jac": derivative(part)} for kind, part in kinds]
    jac = None if name == "COBYLA" else problem.gradient or derivative(problem.function)
    start = np.array(problem.start, dtype=float)
    bounds = Bounds(problem.lower + 0 * start, problem.upper + 0 * start)
    began = time.process_time()
    found = minimize(problem.function, start, jac=jac, bounds=bounds, constraints=constraints, **METHODS[name])
    seconds, x = time.process_time() - began, found.x
    misses = [np.abs(part(x)) if kind == "eq" else np.negative(part(x)) for kind, part in kinds]
    error = abs(problem.function(x) - problem.least) / (1 + abs(problem.least))
    return max(error, np.concatenate([*misses, bounds.lb - x, x - bounds.ub]).max()), found.nfev, seconds


def main() -> None:
    print(f"{'':22}" + "".join(f" | {name:23}" for name in METHODS))
    print(f"{'problem':18} {'n':>3}" + f" | {'error':>7} {'calls':>6} {'ms':>8}" * len(METHODS))
    solved = dict.fromkeys(METHODS, 0)
    for problem in problems():
        print(f"{problem.name:18} {len(problem.start):3}", end="")
        for name in METHODS:
            error, calls, seconds = run(problem, name)
            solved[name] += bool(error <= ACCURACY)
            print(f" | {error:7.0e} {calls:6} {1000 * seconds:8.1f}", end="", flush=True)
        print()
    print("solved:", solved)
    sys.exit(solved["boxpack"] < len(problems()))


if __name__ == "__main__":
    main()
