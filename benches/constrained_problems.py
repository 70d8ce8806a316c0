"""Twelve constrained problems. Those named HS are Hock and Schittkowski's, from their usual starts."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import linprog

Formula = Callable[[Any], Any]
ROOT2 = np.sqrt(2)


@dataclass
class Problem:
    """As SciPy states it: the inequalities are at least 0. Without `gradient` the function takes complex numbers."""

    name: str
    start: Any
    least: float
    function: Formula
    inequalities: Formula | None = None
    equalities: Formula | None = None
    lower: Any = -np.inf
    upper: Any = np.inf
    gradient: Formula | None = None


def derivative(formula: Formula) -> Formula:
    """Exact to rounding, by a complex step along every axis at once."""
    return lambda x: np.imag(formula(x[:, None] + 1e-30j * np.eye(len(x)))) * 1e30


def hs73(x: Any) -> Any:
    spread = np.sqrt(np.dot([0.28, 0.19, 20.5, 0.62], x**2))
    return [np.dot([2.3, 5.6, 11.1, 1.3], x) - 5, np.dot([12, 11.9, 41.8, 52.1], x) - 21 - 1.645 * spread]


def hs83(x: Any) -> Any:
    a = 85.334407 + 0.0056858 * x[1] * x[4] + 0.0006262 * x[0] * x[3] - 0.0022053 * x[2] * x[4]
    b = 80.51249 + 0.0071317 * x[1] * x[4] + 0.0029955 * x[0] * x[1] + 0.0021813 * x[2] ** 2
    c = 9.300961 + 0.0047026 * x[2] * x[4] + 0.0012547 * x[0] * x[2] + 0.0019085 * x[2] * x[3]
    return [a, 92 - a, b - 90, 110 - b, c - 20, 25 - c]


def hs93(x: Any, weights: list[float]) -> Any:
    first, second = x[0] * x[3] * (x[0] + x[1] + x[2]), x[1] * x[2] * (x[0] + 1.57 * x[1] + x[3])
    return np.dot(weights, [first, second, first * x[4] ** 2, second * x[5] ** 2])


def hs104_value(x: Any) -> Any:
    return 0.4 * (x[0] / x[6]) ** 0.67 + 0.4 * (x[1] / x[7]) ** 0.67 + 10 - x[0] - x[1]


def hs104(x: Any) -> Any:
    rates = [1 - (4 * x[i] + 2 * x[i] ** -0.71) / x[i + 2] - 0.0588 * x[i] ** -1.3 * x[i + 4] for i in (2, 3)]
    sums = [1 - 0.0588 * x[4] * x[6] - 0.1 * x[0], 1 - 0.0588 * x[5] * x[7] - 0.1 * (x[0] + x[1])]
    return [*sums, *rates, hs104_value(x) - 1, 4.2 - hs104_value(x)]


def hs113_value(x: Any) -> Any:
    squares = zip(x[2:], [1, 4, 1, 2, 5, 7, 2, 1], [10, 5, 3, 1, 0, 11, 10, 7])
    rest = sum(weight * (entry - center) ** 2 for entry, weight, center in squares)
    return x[0] ** 2 + x[1] ** 2 + x[0] * x[1] - 14 * x[0] - 16 * x[1] + rest + 45


def hs113(x: Any) -> Any:
    return [
        105 - 4 * x[0] - 5 * x[1] + 3 * x[6] - 9 * x[7],
        -10 * x[0] + 8 * x[1] + 17 * x[6] - 2 * x[7],
        8 * x[0] - 2 * x[1] - 5 * x[8] + 2 * x[9] + 12,
        -3 * (x[0] - 2) ** 2 - 4 * (x[1] - 3) ** 2 - 2 * x[2] ** 2 + 7 * x[3] + 120,
        -5 * x[0] ** 2 - 8 * x[1] - (x[2] - 6) ** 2 + 2 * x[3] + 40,
        -0.5 * (x[0] - 8) ** 2 - 2 * (x[1] - 4) ** 2 - 3 * x[4] ** 2 + x[5] + 30,
        -(x[0] ** 2) - 2 * (x[1] - 2) ** 2 + 2 * x[0] * x[1] - 14 * x[4] + 6 * x[5],
        3 * x[0] - 6 * x[1] - 12 * (x[8] - 8) ** 2 + 7 * x[9],
    ]


def hock_schittkowski() -> list[Problem]:
    return [
        Problem("HS14", [2, 2], 9 - 2.875 * np.sqrt(7), lambda x: (x[0] - 2) ** 2 + (x[1] - 1) ** 2,
                lambda x: [1 - x[0] ** 2 / 4 - x[1] ** 2], lambda x: [x[0] - 2 * x[1] + 1]),
        Problem("HS32", [0.1, 0.7, 0.2], 1, lambda x: (x[0] + 3 * x[1] + x[2]) ** 2 + 4 * (x[0] - x[1]) ** 2,
                lambda x: [6 * x[1] + 4 * x[2] - x[0] ** 3 - 3], lambda x: [1 - sum(x)], 0),
        Problem("HS60", [2, 2, 2], 0.03256820025, lambda x: (x[0] - 1) ** 2 + (x[0] - x[1]) ** 2 + (x[1] - x[2]) ** 4,
                None, lambda x: [x[0] * (1 + x[1] ** 2) + x[2] ** 4 - 4 - 3 * ROOT2], -10, 10),
        Problem("HS73", [1] * 4, 29.894378, lambda x: np.dot([24.55, 26.75, 39, 40.5], x),
                hs73, lambda x: [sum(x) - 1], 0),
        Problem("HS79", [2] * 5, 0.0787768209,
                lambda x: (x[0] - 1) ** 2 + sum((x[i] - x[i + 1]) ** power for i, power in enumerate([2, 2, 4, 4])),
                None, lambda x: [x[0] + x[1] ** 2 + x[2] ** 3 - 2 - 3 * ROOT2, x[1] - x[2] ** 2 + x[3] + 2 - 2 * ROOT2,
                                 x[0] * x[4] - 2]),
        Problem("HS83", [78, 33, 27, 27, 27], -30665.53867,
                lambda x: 5.3578547 * x[2] ** 2 + 0.8356891 * x[0] * x[4] + 37.293239 * x[0] - 40792.141,
                hs83, None, [78, 33, 27, 27, 27], [102, 45, 45, 45, 45]),
        Problem("HS93", [5.54, 4.4, 12.02, 11.82, 0.702, 0.852], 135.075961,
                lambda x: hs93(x, [0.0204, 0.0187, 0.0607, 0.0437]),
                lambda x: [0.001 * np.prod(x, axis=0) - 2.07, 1 - hs93(x, [0, 0, 0.00062, 0.00058])], None, 0),
        Problem("HS104", [6, 3, 0.4, 0.2, 6, 6, 1, 0.5], 3.9511634396, hs104_value, hs104, None, 0.1, 10),
        Problem("HS113", [2, 3, 5, 5, 1, 2, 7, 3, 6, 10], 24.3062091, hs113_value, hs113),
    ]


def minimax() -> Problem:
    """The greatest of three smooth functions, over a half-plane."""
    def pieces(x: Any) -> Any:
        return [x[0] ** 2 + x[1] ** 2 + x[0] * x[1] - 1, np.sin(x[0]), -np.cos(x[1])]

    return Problem("Minimax of three", [1, 2], -0.38965952, lambda x: max(pieces(x)), lambda x: [x[0] + x[1] - 0.5],
                   gradient=lambda x: derivative(pieces)(x)[np.argmax(pieces(x))])


def chebyshev(n: int, points: int) -> Problem:
    """The mixture of random columns that has the least greatest error. Linear programming gives the optimum."""
    random = np.random.default_rng(1)
    rows, aims = random.normal(size=(points, n)), random.normal(size=points) / 3
    rows, aims = np.vstack([rows, -rows]), np.concatenate([aims, -aims])
    least = linprog([0] * n + [1], np.c_[rows, -np.ones(2 * points)], aims, [[1] * n + [0]], [1]).fun
    return Problem("Minimax fit", [1 / n] * n, least, lambda x: max(rows @ x - aims), None, lambda x: [sum(x) - 1], 0,
                   gradient=lambda x: rows[np.argmax(rows @ x - aims)])


def covering_dual(elements: int, sets: int) -> Problem:
    """Minus the Lagrangian dual of a random set-covering problem. Its optimum is that of the linear relaxation."""
    random = np.random.default_rng(1)
    covers, costs = 1.0 * (random.random((elements, sets)) < 0.1), random.integers(10, 100, sets)
    least = -linprog(costs, -covers, -np.ones(elements), bounds=(0, 1)).fun
    return Problem("Set-covering dual", [0] * elements, least,
                   lambda u: np.maximum(u @ covers - costs, 0).sum() - u.sum(), lower=0,
                   gradient=lambda u: covers @ (u @ covers > costs) - 1)


def problems() -> list[Problem]:
    return [*hock_schittkowski(), minimax(), chebyshev(20, 100), covering_dual(40, 300)]
