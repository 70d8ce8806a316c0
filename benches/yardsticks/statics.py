"""Whether a load is in static equilibrium: a linear program over upward forces at the corners of its contacts."""
import math
from bisect import bisect_left, bisect_right
from itertools import product

from check import Load
from scipy.optimize import linprog
from scipy.sparse import coo_matrix


def is_in_equilibrium(one: Load) -> bool:
    """Boxes are rigid and frictionless, with their weight at their centres. The floor holds any box that is on it."""
    up, heaviest = one.problem.dim - 1, max(p.box.weight for p in one.placed)
    raised = [p for p in one.placed if p.low[up] > p.box.wall_gap[up] + one.slack(up) and p.box.at[up] is None]
    # For each of these, one row of forces and one of moments for each axis of the floor.
    first_row = {p.index: (up + 1) * at for at, p in enumerate(raised)}
    by_top = sorted(one.placed, key=lambda p: p.high(up))
    tops = [p.high(up) + one.problem.gap[up] for p in by_top]
    entries: list[tuple[float, int, int]] = []
    forces = 0
    for p in raised:
        level = by_top[bisect_left(tops, p.low[up] - one.slack(up)):bisect_right(tops, p.low[up] + one.slack(up))]
        for q in (q for q in level if one.overlap(p, q, but=up)):
            for corner in product(*((max(p.low[k], q.low[k]), min(p.high(k), q.high(k))) for k in range(up))):
                for body, sign in ((p, 1), (q, -1)):
                    if body.index in first_row:
                        arms = [1, *((corner[k] - body.middle(k)) / body.size[k] for k in range(up))]
                        entries += [(sign * arm, first_row[body.index] + at, forces) for at, arm in enumerate(arms)]
                forces += 1
    if not entries:
        return not raised
    values, rows, columns = zip(*entries)
    weights = [value for p in raised for value in (p.box.weight / heaviest, *[0] * up)]
    matrix = coo_matrix((values, (rows, columns)), shape=(len(weights), forces))
    return linprog([0] * forces, A_eq=matrix, b_eq=weights, bounds=(0, math.inf)).success
