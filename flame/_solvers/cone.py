"""The paper's second-order cone program, in cvxpy."""

import warnings
from typing import Any

import numpy as np

from flame._solvers.problem import Fit, Iterates, Problem

NO_LICENCE = (
    "MOSEK needs its Python package and a licence, which is free for academics: see "
    'https://www.mosek.com/products/academic-licenses/. Or use solver="auto" or '
    'solver="clarabel", which need neither.'
)


def cone_program(problem: Problem, start: Fit | None, solver: str, reach: float = 0.99) -> Iterates:
    """For reading, and for checking the other solvers. It has no use for a `start`."""
    import cvxpy as cp  # slow to import, and most fits do not need it

    X, y, w, (n, d) = problem.matrix, problem.y, problem.w, problem.matrix.shape
    omega, beta = cp.Variable(d), cp.Variable()
    rho, sigma = cp.Variable(n), cp.Variable(n)  # r = rho + sigma and 1 / r <= rho - sigma
    xi, phi = cp.Variable(n, nonneg=True), cp.Variable(n, nonneg=True)

    residuals = rho + sigma <= cp.multiply(y, X @ omega + beta) + xi
    constraints = [
        residuals,
        cp.SOC(rho, cp.vstack([sigma, np.ones(n)])),
        phi >= rho - sigma + xi - problem.theta,
    ]
    objective = w @ phi
    if problem.penalty is None:
        constraints.append(cp.norm(omega) <= 1)
    else:
        objective += problem.penalty / 2 * cp.sum_squares(omega)

    _solve(cp.Problem(cp.Minimize(objective), constraints), solver, reach)
    if omega.value is not None and beta.value is not None:
        yield omega.value, float(beta.value), residuals.dual_value / w


def _solve(program: Any, solver: str, reach: float) -> None:
    import cvxpy as cp

    if solver == "mosek" and cp.MOSEK not in cp.installed_solvers():
        raise RuntimeError(NO_LICENCE)
    options: dict[str, Any] = {"mosek_params": {"MSK_DPAR_INTPNT_CO_TOL_REL_GAP": 1e-12}}
    if solver == "clarabel":
        options = dict(
            tol_gap_abs=1e-12, tol_gap_rel=1e-12, tol_feas=1e-12, max_step_fraction=reach
        )
    try:
        with warnings.catch_warnings():  # the duality gap is the judge of accuracy
            warnings.filterwarnings("ignore", "Solution may be inaccurate")
            program.solve(solver=solver.upper(), **options)
    except Exception as error:
        if "licens" in str(error).lower():
            raise RuntimeError(NO_LICENCE) from None
        if not isinstance(error, cp.SolverError):  # that one leaves an uncertified fit
            raise
