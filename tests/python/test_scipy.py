import subprocess
import sys

import boxpack
import numpy as np
import pytest
from scipy import optimize, sparse
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, rosen, rosen_der


def minimize(*arguments, **named):
    return optimize.minimize(*arguments, method=boxpack.minimize, **named)


def square(x, center=(2, 2)):
    return (x - center) @ (x - center)


def test_the_package_does_not_import_scipy():
    subprocess.run([sys.executable, "-c", "import boxpack, sys; assert 'scipy' not in sys.modules"], check=True)


@pytest.mark.parametrize("jac", [None, "2-point", rosen_der, True])
def test_each_form_of_jac_gives_a_result_like_scipys(jac):
    calls = []
    found = minimize(
        lambda x: calls.append(x) or ((rosen(x), rosen_der(x)) if jac is True else rosen(x)), [-1.2, 1], jac=jac
    )
    assert isinstance(found, optimize.OptimizeResult) and found.success is True and found.status == 0
    assert found.x == pytest.approx([1, 1], abs=1e-3) and found.fun == rosen(found.x) and "success" in found.message
    assert found.nit > 0 and (jac is True or found.nfev == len(calls))
    assert jac in (None, "2-point") or (found.jac == rosen_der(found.x)).all()


@pytest.mark.parametrize("bounds", [[(None, 1), (5, None)], Bounds([-np.inf, 5], [1, np.inf]), [(1, 1), (5, 6)]])
def test_args_and_bounds(bounds):
    found = minimize(square, [0, 0], args=([3, 4],), jac=lambda x, center: 2 * (x - center), bounds=bounds)
    assert found.x == pytest.approx([1, 5])


@pytest.mark.parametrize(
    "constraints",
    [
        {"type": "ineq", "fun": lambda x, most: most - x.sum(), "args": (2,)},
        [{"type": "eq", "fun": lambda x: x.sum() - 2, "jac": lambda x: [1, 1]}, {"type": "ineq", "fun": lambda x: x}],
        LinearConstraint([[1, 1], [1, -1], [1, 0]], [-np.inf, 0, -3], [2, 0, 3]),
        LinearConstraint(sparse.csr_array(-np.eye(2)), -1),
        (NonlinearConstraint(lambda x: x @ x, 0.5, 2, jac=lambda x: 2 * x),),
        NonlinearConstraint(lambda x: x**3, -np.inf, 1),
    ],
)
def test_each_form_of_constraint(constraints):
    found = minimize(square, [3, -1], constraints=constraints)
    assert found.success and found.fun == pytest.approx(2) and found.maxcv <= 1e-6


def test_callbacks_of_both_forms():
    points, values = [], []

    def stop_at_three(intermediate_result):
        values.append(intermediate_result.fun)
        if len(values) == 3:
            raise StopIteration

    assert minimize(rosen, [0, 0], callback=points.append).success and points[-1] == pytest.approx([1, 1], abs=1e-3)
    found = minimize(rosen, [0, 0], callback=stop_at_three)
    assert (found.success, found.status, found.nit, found.fun) == (False, 99, 3, values[-1])


def test_tol_and_options():
    # No slope is zero, so that neither run ends early by landing on the optimum.
    loose, tight = (
        minimize(lambda x: abs(x - 2).sum(), [0, 0], jac=lambda x: np.copysign(1, x - 2), tol=t) for t in (1, 1e-12)
    )
    assert tight.fun < 1e-11 < loose.fun and loose.nfev < tight.nfev
    assert minimize(rosen, [0, 0], options={"maxiter": 2}).status == 4
    assert minimize(rosen, [0, 0], options={"maxfev": 1e1}).nfev == 10
    with pytest.warns(optimize.OptimizeWarning, match="does not use hess, ftol"):
        minimize(rosen, [0, 0], hess=optimize.rosen_hess, options={"ftol": 1})


def test_an_end_that_is_no_minimum_is_a_result_without_success():
    infeasible = minimize(square, [0, 0], bounds=[(0, 1)], constraints={"type": "eq", "fun": lambda x: x.sum() - 3})
    assert (infeasible.success, infeasible.status) == (False, 12) and infeasible.maxcv == pytest.approx(1)
    assert minimize(np.sum, [0, 0]).status == 8 and minimize(lambda x: np.nan, [0]).status == 7
    assert not minimize(square, [0, 0], jac=lambda x: 2 * (x - [2, 1])).success
