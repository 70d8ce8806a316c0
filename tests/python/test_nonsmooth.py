import math

import boxpack
import numpy as np
import pytest


def distance(x):
    return abs(x - [1, 2, 3]).sum(), np.sign(x - [1, 2, 3])


def two_wells(x):
    """1 at (-2, -2), and 0 at (3, 3)."""
    return min((abs(x + 2).sum() + 1, list(np.sign(x + 2))), (abs(x - 3).sum(), list(np.sign(x - 3))))


def test_ralg_finds_the_minimum_and_leaves_the_start_alone():
    start, points = np.zeros(3), []
    found = boxpack.ralg(lambda x: points.append(x) or distance(x), start, epsx=1e-9)
    assert found.x == pytest.approx([1, 2, 3]) and found.f < 1e-7 and found.istop in (2, 3)
    assert found.ncalls == len(points) and not start.any() and not points[0].any()


def test_minimize_steps_back_from_a_barrier_that_ends_ralg():
    def walled(x):
        return (x[0] - math.log(x[0]), 1 - 1 / x) if x[0] > 0 else (math.inf, x)

    assert boxpack.minimize(walled, [5], h0=100).x == pytest.approx([1], abs=1e-3)
    assert boxpack.minimize(distance, [1e12, 0, 0]).x == pytest.approx([1, 2, 3], abs=1e-4)
    with pytest.raises(boxpack.Error, match="infinity"):
        boxpack.ralg(walled, [5], h0=100)


@pytest.mark.parametrize("descend", [boxpack.ralg, boxpack.minimize])
def test_a_target_or_progress_ends_a_descent(descend):
    found = descend(distance, [0, 0, 0], target=1, threads=2)
    assert found.istop == 9 and found.f <= 1
    seen = []
    found = descend(distance, [0, 0, 0], progress=lambda best: seen.append(best) or best.itn == 3)
    assert found.istop == 6 and [best.itn for best in seen] == [1, 2, 3]
    assert all(best.f == distance(best.x)[0] for best in seen)


def test_the_parameters_reach_the_library():
    found = boxpack.ralg(distance, [0, 0, 0], maxitn=2)
    assert (found.itn, found.istop) == (2, 4)
    assert boxpack.multistart(distance, [0] * 3, [9] * 3, starts=2, maxitn=2).itn == 2


@pytest.mark.parametrize(
    ("function", "arguments", "kind", "message"),
    [
        (distance, {"alpha": 1}, boxpack.InputError, "alpha"),
        (distance, {"alfa": 2}, TypeError, "alfa"),
        (lambda x: 1.0, {}, TypeError, "subgradient"),
        (lambda x: (1.0, [1.0]), {}, boxpack.InputError, r"subgradient has the shape \(1,\)"),
        (lambda x: (math.nan, x), {}, boxpack.Error, "NaN|finite"),
        (lambda x: {}["own"], {}, KeyError, "own"),
    ],
)
def test_a_fault_is_raised(function, arguments, kind, message):
    with pytest.raises(kind, match=message):
        boxpack.ralg(function, [0, 0, 0], **arguments)
    with pytest.raises(kind, match=message):
        boxpack.multistart(function, [0] * 3, [1] * 3, starts=4, threads=2, **arguments)


def test_the_multistart_finds_the_deeper_well_alike_on_any_threads():
    one, two = (boxpack.multistart(two_wells, [-5, -5], [5, 5], starts=12, threads=threads) for threads in (1, 2))
    assert one.x == pytest.approx([3, 3], abs=1e-4) and (one.starts, one.stop_reason) == (12, "max_starts")
    assert (one.x == two.x).all() and one.best_start == two.best_start


def test_a_generator_chooses_the_starts():
    def near_the_shallow_well(x, random):
        return random.uniform(-2.1, -1.9, x.shape)

    found = boxpack.multistart(two_wells, [2, 2], [4, 4], generator=near_the_shallow_well, starts=3, h0=0.01)
    assert found.f == pytest.approx(1, abs=1e-4)


def test_a_move_hops_to_a_well_that_no_start_reaches_and_the_observer_sees_each_start():
    ends = {}
    settings = {"starts": 40, "h0": 0.01, "observer": ends.__setitem__}
    found = boxpack.multistart(two_wells, [-3, -3], [-1, -1], move=lambda x, _: x + 4.5, **settings)
    assert found.f < 1e-4 and ends[0].f == pytest.approx(1, abs=1e-4)
    assert list(ends) == list(range(40)) and (ends[found.best_start].x == found.x).all()


def test_progress_ends_a_multistart():
    found = boxpack.multistart(two_wells, [-5, -5], [5, 5], time_limit=math.inf, progress=lambda best: best.x[0] > 2)
    assert found.stop_reason == "callback" and found.f < 1


def test_bounds_of_unlike_lengths_are_refused():
    with pytest.raises(ValueError, match=r"upper has the shape \(1,\); it must be \(2,\)"):
        boxpack.multistart(two_wells, [0, 0], [1])


def on_a_plane(x):
    return x.sum() - 3, np.ones(3)


def test_minimize_keeps_bounds_and_constraints():
    points = []
    conditions = boxpack.Conditions(0.5, [9, 9, 1.5], lambda x: ([x[0] - x[1]], [[1, -1, 0]]), on_a_plane)
    boxpack.check_subgradient(distance, [0, 0, 0], conditions)
    found = boxpack.minimize(lambda x: points.append(x) or distance(x), [20, -4, 7], conditions=conditions)
    assert found.success and found.f == pytest.approx(3) and found.violation <= 1e-6 and found.ncalls == len(points)
    assert np.min(points) == 0.5 and (np.max(points, axis=0) <= [9, 9, 1.5]).all()


def test_differences_stand_in_for_subgradients():
    conditions = boxpack.Conditions(equalities=lambda x: x @ x - 1, differences=True, constraint_differences=True)
    assert boxpack.minimize(lambda x: x @ [3, 4], [1, 1], conditions=conditions).x == pytest.approx([-0.6, -0.8], 1e-3)


def test_an_infeasible_problem_raises_with_its_closest_point():
    conditions = boxpack.Conditions(upper=0.5, equalities=on_a_plane)
    for run in (
        lambda: boxpack.minimize(distance, [0, 0, 0], conditions=conditions),
        lambda: boxpack.multistart(distance, [0] * 3, [1] * 3, conditions=conditions, starts=2),
    ):
        with pytest.raises(boxpack.InfeasibleError, match="infeasible") as caught:
            run()
        assert caught.value.minimum.violation == pytest.approx(1.5) and not caught.value.minimum.success


@pytest.mark.parametrize(
    ("fields", "kind", "message"),
    [
        ({"lower": [0, 0]}, boxpack.InputError, r"lower has the shape \(2,\)"),
        ({"lower": 1, "upper": 0, "equalities": lambda x: 1 / 0}, boxpack.InputError, r"bounds of x\[0\]"),
        ({"equalities": lambda x: 1.0}, TypeError, "equalities must return values and"),
        ({"inequalities": lambda x: ([1, 2], x)}, boxpack.InputError, r"shape \(1, 3\), not \(2, 3\)"),
        ({"differences": True}, TypeError, "value alone"),
        ({"max_calls": 0}, boxpack.InputError, "max_calls is 0"),
    ],
)
def test_a_fault_in_the_conditions_is_named(fields, kind, message):
    with pytest.raises(kind, match=message):
        boxpack.minimize(distance, [0, 0, 0], conditions=boxpack.Conditions(**fields))


def test_progress_does_not_change_the_run():
    watched = boxpack.minimize(distance, [900, 0, 0], progress=lambda _: False)
    assert watched.ncalls == boxpack.minimize(distance, [900, 0, 0]).ncalls


def test_a_multistart_runs_minimize_and_goes_on_from_a_saved_point():
    ends, conditions = {}, boxpack.Conditions(upper=2.5)
    settings = {"conditions": conditions, "starts": 3, "h0": 0.01, "observer": ends.__setitem__}
    first = boxpack.multistart(two_wells, [2, 2], [4, 4], **settings)
    later = boxpack.multistart(two_wells, [-3, -3], [-1, -1], saved=first.x, starts_made=first.starts, **settings)
    assert first.x == pytest.approx([2.5, 2.5]) and later.f <= first.f and later.starts == 6
    assert list(ends) == list(range(6)) and ends[3].x == pytest.approx(first.x) and ends[4].x[0] < 0
