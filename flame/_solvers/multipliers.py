"""Newton's method on the primal, with multipliers for the kink."""

import numpy as np
from scipy.optimize import brentq

from flame._solvers.problem import Fit, Iterates, Problem

MAX_STEPS = 150


def multipliers(problem: Problem, start: Fit | None) -> Iterates:
    """For tall data: each step costs a few passes over the rows, and most skip the distant ones.

    The slope of the loss jumps by theta^2 at the kink. The method of multipliers spreads the
    jump over a ramp, placed for each point by its current share of the jump. Newton's method
    minimises that smooth objective; then the shares are updated and the ramp is narrowed.
    """
    X, y, w, kink = problem.matrix, problem.y, problem.w, problem.kink
    omega, beta = (start.coef, start.beta) if start else (np.zeros(X.shape[1]), 0.0)
    u = y * (X @ omega + beta)
    jump, penalty = kink**-2, problem.penalty or 0.0
    share, width = np.zeros(len(y)), kink / 2

    def ramp(u: np.ndarray, share: np.ndarray) -> np.ndarray:
        return (share + (kink - u) / width).clip(0, 1)

    def slope(u: np.ndarray, share: np.ndarray) -> np.ndarray:
        return 1 / u.clip(1, kink) ** 2 - jump + jump * ramp(u, share)

    for _ in range(MAX_STEPS):
        alpha, on_ramp = slope(u, share), ramp(u, share)
        bend = 2 * ((u > 1) & (u < kink)) / np.maximum(u * u * u, 1)
        bend += jump / width * ((on_ramp > 0) & (on_ramp < 1))
        force, bent = w * alpha * y, np.flatnonzero(bend)
        d_omega, d_beta = _model_step(
            X.take(bent, axis=0), (w * bend)[bent], force @ X, force.sum(), omega, problem.penalty
        )
        du = y * (X @ d_omega + d_beta)

        near = np.flatnonzero(np.minimum(u, u + du) < kink + width * share)
        line = (u[near], du[near], share[near], (w * du)[near], omega @ d_omega, d_omega @ d_omega)

        def descent(t: float, line: tuple = line) -> float:
            u, du, share, wdu, cross, square = line
            return wdu @ slope(u + t * du, share) - penalty * (cross + t * square)

        gain = descent(0)
        step = 1.0
        if gain > 0 and descent(1) < -0.1 * gain:
            step = brentq(descent, 0, 1, xtol=1e-14, rtol=0.05, disp=False)
        omega, beta, u = omega + step * d_omega, beta + step * d_beta, u + step * du
        if gain < 1e-3 * (width / kink) * (w @ alpha):
            yield omega, beta, alpha - bend * du
            share, width = ramp(u, share), max(0.3 * width, 1e-7 * kink)
        else:
            yield None


def _model_step(
    X: np.ndarray,
    bend: np.ndarray,
    force: np.ndarray,
    tilt: float,
    omega: np.ndarray,
    penalty: float | None,
) -> tuple[np.ndarray, float]:
    """Minimise the quadratic model exactly, in the ball or with the penalty. Overwrites X."""
    mass, moment = bend.sum() + 1e-6 * abs(tilt) + 1e-100, bend @ X
    X *= np.sqrt(bend)[:, None]
    values, vectors = np.linalg.eigh(X.T @ X - np.outer(moment, moment / mass))  # beta eliminated
    values = values.clip(0) + 1e-14 * abs(values[-1]) + 1e-100
    here, force = omega @ vectors, (force - moment * tilt / mass) @ vectors
    aim = values * here + force

    def room(lam: float) -> float:
        return 1 / (np.linalg.norm(aim / (values + lam)) + 1e-100) - 1

    lam = penalty or 0.0
    if penalty is None and room(0) < 0:
        lam = brentq(room, 0, 2 * np.linalg.norm(aim), xtol=1e-100, disp=False)
    d_omega = vectors @ ((force - lam * here) / (values + lam))
    return d_omega, (tilt - moment @ d_omega) / mass
