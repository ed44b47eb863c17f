"""Newton's method on the optimality conditions, with a Gram matrix."""

import math

import numpy as np
from scipy.linalg.lapack import dposv
from scipy.optimize import brentq

from flame._solvers.problem import Fit, Iterates, Problem

MAX_STEPS = 25
FIXED_PARTS = np.array([[1.0], [-1.0], [0.0]])


def active_set(problem: Problem, start: Fit | None) -> Iterates:
    """For wide data: very fast, above all from a nearby solution, but not sure to converge.

    At the optimum ``omega = X'c`` with ``lam * c = w * alpha * y``, and each point is in one state:

        linear   u <= 1            alpha = 1
        curved   1 < u < kink      alpha = 1 / u^2
        kink     u = kink          0 <= alpha <= theta^2
        out      u > kink          alpha = 0

    Each step guesses the states and solves their linearised equations for c, beta and lam, by one
    Cholesky factorisation over the curved and kink points alone.
    """
    K, y, w = problem.matrix, problem.y, problem.w
    spread, wy, moved = K.trace() / len(y), w * y, np.inf
    if start:
        u, alpha = y * (start.scores + start.beta), start.alpha
        lam = problem.penalty or (w * alpha) @ u
    else:  # with every point on DWD's curve, the first step is a ridge regression
        u, alpha = np.full(len(y), 1.2), np.full(len(y), 1.2**-2)
        lam = problem.penalty or 0.4 * w.sum()
    if not (lam > 0 and spread > 0):
        return

    for step in range(MAX_STEPS):
        kink = problem.kink if start or step else 1e50
        give = (0.7 * spread / lam) * w  # about how far a point's own alpha moves its margin
        if step == (0 if start else 1):  # the kink has just moved
            u = u + y * _rebalance(u, alpha, give, kink, y, wy)
        r, alpha = _project(u, alpha, give, kink)
        linear = alpha == 1
        free = ((alpha > 0) ^ linear).nonzero()[0]
        if not free.size:
            return
        # The tangent at (r, alpha) is vertical at the kink; a faint slope separates repeated rows.
        r, sign = r[free], y[free]
        slope = np.where(r < kink, r * r * r / 2, 1e-9 * give[free])
        lean = sign * slope * alpha[free]

        # c is affine in beta and in delta, the relative change of lam: solve for the three parts.
        fixed = linear * wy / lam
        rows = K.take(free, axis=0)
        push = rows @ fixed + spread * fixed.sum()
        system = rows.take(free, axis=1)
        system += spread  # harmless as sum(c) = 0, and restores the rank lost to centring
        system.ravel()[:: free.size + 1] += slope * lam / w[free]
        sides = np.array([sign * r + lean - push, push - lean, sign * sign])
        _, solved, failed = dposv(system.T, sides.T, lower=1, overwrite_a=1)
        if failed:
            return
        parts = FIXED_PARTS * fixed
        parts[:, free] = solved.T
        totals = parts.sum(axis=1)
        betas = totals[:2] / totals[2]  # from sum(c) = 0
        parts = parts[:2] - betas[:, None] * parts[2]
        images = parts @ K

        delta = 0.0
        if problem.penalty is None:  # from |omega| = 1
            square, drift = parts @ images[0]
            delta = min(max((square - square**1.5) / min(drift, -1e-12), -0.7), 0.7)
        mix = np.array([1, delta])
        c, beta, new_lam = mix @ parts, mix @ betas, lam * math.exp(delta)
        new_u, new_alpha = y * (mix @ images + beta), new_lam * c / wy
        last, moved = moved, (new_u - u) @ (new_u - u)
        yield (c, beta, new_alpha) if moved < 1e-7 * (u @ u) else None
        if moved < 0.7 * last:
            u, alpha, lam = new_u, new_alpha, new_lam
        else:  # the guesses are going round in circles: take half a step
            u, alpha, lam = (u + new_u) / 2, (alpha + new_alpha) / 2, (lam + new_lam) / 2


def _project(
    u: np.ndarray, alpha: np.ndarray, give: np.ndarray, kink: float
) -> tuple[np.ndarray, np.ndarray]:
    """Slide each (u, alpha) along ``u - give * alpha = constant`` until it is in a state."""
    level = u - give * alpha
    r = np.maximum(np.minimum(u, kink), 1)
    pull = give / (r * r)  # one Newton step for r - give / r^2 = level
    r = np.maximum(np.minimum((level + 3 * pull) / (1 + 2 * pull / r), kink), 1)
    return r, np.minimum(np.maximum(kink - level, 0) / give, 1 / (r * r))


def _rebalance(
    u: np.ndarray, alpha: np.ndarray, give: np.ndarray, kink: float, y: np.ndarray, wy: np.ndarray
) -> float:
    """A change of beta that keeps weight in both classes, if the new kink leaves them lopsided."""

    def excess(shift: float) -> float:
        return wy @ _project(u + shift * y, alpha, give, kink)[1]

    now, end = excess(0), np.abs(u).max() + give.max()
    if abs(now) < 0.05 * np.abs(wy @ (y * alpha)) or not now * excess(math.copysign(end, now)) < 0:
        return 0.0
    return brentq(excess, 0, math.copysign(end, now), xtol=0.02, disp=False)
