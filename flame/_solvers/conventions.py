"""Which solution to return when several are optimal."""

import math
from dataclasses import replace

import numpy as np

from flame._solvers.problem import Fit, Problem


def settle(problem: Problem, fit: Fit) -> Fit:
    """Make omega exactly 0 where that is no worse, and centre beta in its optimal interval."""
    if fit.zero_loss:
        return fit
    y, w = problem.y, problem.w
    positive, negative = float(w @ (y > 0)), float(w @ (y < 0))
    smaller, larger = sorted([positive, negative])
    size = min(math.sqrt(larger / smaller), problem.kink)  # of the best constant score
    constant = larger * (1 / size - problem.theta) + smaller * (2 + size - problem.theta)
    if constant <= fit.objective * (1 + 1e-12):
        beta = math.copysign(size, positive - negative)
        fit = replace(fit, coef=0 * fit.coef, scores=0 * y, beta=beta, objective=constant)

    # The objective is flat in beta where no point is on the curve and the linear ones balance.
    for nudge in (-1e-5, 1e-5):
        linear = y * (fit.scores + fit.beta + nudge) < (1 + problem.kink) / 2
        if abs(linear @ (w * y)) <= 1e-12 * (linear @ w):
            limits = y * np.where(linear, 1, problem.kink) - fit.scores
            is_upper = linear == (y > 0)
            low = limits.max(where=~is_upper, initial=-np.inf)
            high = limits.min(where=is_upper, initial=np.inf)
            if low <= high:
                return replace(fit, beta=(low + high) / 2)
    return fit
