"""Newton's method on the optimality conditions, with a Gram matrix."""

import numpy as np
from scipy.linalg.lapack import dposv

from flame._solvers.problem import Fit, Iterates, Problem

MAX_STEPS = 25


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
    K, y, w, kink = problem.matrix, problem.y, problem.w, problem.kink
    spread = K.diagonal().mean()
    alpha = start.alpha if start else problem.balanced(np.full(len(y), 0.3))
    lam = problem.penalty or problem.pull(alpha)[0]
    if not (lam > 0 and spread > 0):
        return
    if start:
        u = y * (start.scores + start.beta)
    else:  # the mean difference, cut half-way
        scores = K @ (w * alpha * y) / lam
        u = y * (scores - np.average(scores, weights=w * alpha))

    for _ in range(MAX_STEPS):
        # Slide each (u, alpha) along u - give * alpha = constant, on to the graph of the states.
        give = GIVE * spread / lam * w
        level = u - give * alpha
        linear = level <= 1 - give
        free = np.flatnonzero(~linear & (level < kink))
        if not free.size:
            return
        level, give, sign = level[free], give[free], y[free]
        curved = level < kink - give / kink**2
        r = u[free].clip(1, kink)
        for _ in range(2):
            r = (r - (r - give / r**2 - level) / (1 + 2 * give / r**3)).clip(1, kink)
        # Its tangent there is u = height - slope * alpha; a faint slope separates repeated rows.
        anchor = np.where(curved, 1 / r**2, alpha[free])
        slope = np.where(curved, r**3 / 2, RIDGE * give)
        height = np.where(curved, r, kink) + slope * anchor

        # c is affine in beta and in delta, the relative change of lam: solve for the three parts.
        fixed = linear * w * y / lam
        rows = K.take(free, axis=0)
        push = rows @ fixed + spread * fixed.sum()
        system = rows.take(free, axis=1)
        system += spread  # harmless as sum(c) = 0, and undoes the rank lost by centring
        system.flat[:: free.size + 1] += slope * lam / w[free]
        sides = np.array([sign * height - push, push - sign * slope * anchor, np.ones(free.size)])
        _, solved, failed = dposv(system.T, sides.T, lower=1, overwrite_a=1)
        if failed:
            return
        parts = np.array([fixed, -fixed, np.zeros(len(y))])
        parts[:, free] = solved.T
        totals = parts.sum(axis=1)
        betas = totals[:2] / totals[2]  # from sum(c) = 0
        parts = parts[:2] - betas[:, None] * parts[2]
        images = parts @ K

        delta = 0.0
        if problem.penalty is None:  # from |omega| = 1
            square, drift = parts[0] @ images[0], parts[0] @ images[1]
            delta = (square - square**1.5) / min(drift, -1e-12)
            delta = min(max(delta, -LO), HI)
        mix = np.array([1, delta])
        c, beta, lam = mix @ parts, mix @ betas, lam * np.exp(delta)
        previous, u, alpha = u, y * (mix @ images + beta), lam * y * c / w
        settled = np.abs(u - previous).max() < 3e-5 * np.abs(u).max()
        yield (c, beta, alpha) if settled else None
GIVE, RIDGE, LO, HI = 0.3, 1e-9, 0.7, 0.7
