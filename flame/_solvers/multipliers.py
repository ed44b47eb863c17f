"""Newton's method on the primal, with multipliers for the kink."""

from dataclasses import replace
from itertools import islice

import numpy as np
from scipy.optimize import brentq

from flame._solvers.problem import Fit, Iterates, Problem

MAX_STEPS = 150
BLOCK = 8192  # rows at a time, so that they stay in the processor's cache


def multipliers(problem: Problem, start: Fit | None) -> Iterates:
    """For tall data: each step costs a few passes over the rows, and most skip the distant ones.

    The slope of the loss jumps by theta^2 at the kink. The method of multipliers spreads the
    jump over a ramp, placed for each point by its current share of the jump. Newton's method
    minimises that smooth objective; then the shares are updated and the ramp is narrowed.
    """
    X, y, w, kink = problem.matrix, problem.y, problem.w, problem.kink
    omega, beta = (start.coef, start.beta) if start else (np.zeros(X.shape[1]), 0.0)
    u = y * (X @ omega + beta)
    share, width, moved, steps = np.zeros(len(y)), kink / 2, np.inf, 0

    while steps < MAX_STEPS:
        # Leave out the rows that are too far beyond the kink to come back in this round.
        near = np.flatnonzero(u < 1.1 * kink + width * share + moved)
        rows = near if 0 < len(near) < len(y) / 2 else slice(None)
        part = replace(problem, matrix=X[rows], y=y[rows], w=w[rows])
        for settled in islice(_newton(part, omega, beta, share[rows], width), MAX_STEPS - steps):
            steps, alpha = steps + 1, np.zeros(len(y))
            if settled:
                omega, beta, alpha[rows] = settled
            yield (omega, beta, alpha) if settled else None
        before, u = u, y * (X @ omega + beta)
        moved = np.abs(u - before).max()
        share, width = (share + (kink - u) / width).clip(0, 1), max(0.3 * width, 1e-7 * kink)


def _newton(
    problem: Problem, omega: np.ndarray, beta: float, share: np.ndarray, width: float
) -> Iterates:
    """Minimise the smoothed objective: None for each step but the last."""
    X, y, w, kink = problem.matrix, problem.y, problem.w, problem.kink
    u, jump, penalty = y * (X @ omega + beta), kink**-2, problem.penalty or 0.0
    end = kink + width * share  # of each point's ramp

    def slope(u: np.ndarray, end: np.ndarray) -> np.ndarray:
        return 1 / u.clip(1, kink) ** 2 - jump + jump / width * (end - u).clip(0, width)

    while True:
        alpha = slope(u, end)
        bend = 2 * ((u > 1) & (u < kink)) / np.maximum(u * u * u, 1)
        bend += jump / width * ((u > end - width) & (u < end))
        force = w * alpha * y
        d_omega, d_beta = _model_step(X, w * bend, force @ X, force.sum(), omega, problem.penalty)
        du = y * (X @ d_omega + d_beta)

        near = np.flatnonzero(np.minimum(u, u + du) < end)
        line = (u[near], du[near], end[near], (w * du)[near], omega @ d_omega, d_omega @ d_omega)

        def descent(t: float, line: tuple = line) -> float:
            u, du, end, wdu, cross, square = line
            return wdu @ slope(u + t * du, end) - penalty * (cross + t * square)

        gain = descent(0)
        step = 1.0
        if gain > 0 and descent(1) < -0.1 * gain:
            step = brentq(descent, 0, 1, xtol=1e-14, rtol=0.05, disp=False)
        omega, beta, u = omega + step * d_omega, beta + step * d_beta, u + step * du
        if gain <= 1e-3 * (width / kink) * (w @ alpha):
            yield omega, beta, alpha - bend * du
            return
        yield None


def _model_step(
    X: np.ndarray,
    bend: np.ndarray,
    force: np.ndarray,
    tilt: float,
    omega: np.ndarray,
    penalty: float | None,
) -> tuple[np.ndarray, float]:
    """Minimise the quadratic model exactly, in the ball or with the penalty."""
    bent, d = np.flatnonzero(bend), X.shape[1]
    hessian, moment, mass = np.zeros((d, d)), np.zeros(d), bend.sum() + 1e-6 * abs(tilt) + 1e-100
    for rows in np.array_split(bent, len(bent) // BLOCK + 1):
        root, block = np.sqrt(bend[rows]), X.take(rows, axis=0)
        block *= root[:, None]
        hessian += block.T @ block
        moment += root @ block
    values, vectors = np.linalg.eigh(hessian - np.outer(moment, moment / mass))  # beta eliminated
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
