"""The duality gap, which judges an iterate and trusts nothing about where it came from.

Forces alpha are feasible if ``0 <= alpha <= 1`` and ``sum(w * alpha * y) = 0``. Their pull is
``|X'(w * alpha * y)|``, and no hyperplane has an objective below

    sum(w * phi(alpha)) - pull                          in the ball,
    sum(w * phi(alpha)) - pull^2 / (2 * penalty)        with a penalty.

Under an L1 penalty, only each feature's excess over that penalty counts towards the pull.
"""

import math

import numpy as np

from flame._loss import unit_loss, unit_phi
from flame._solvers.problem import TINY, Fit, Problem

EPSILON = float(np.finfo(float).eps)

# Just short of zero loss the objective is a small difference of large terms, and rounding hides
# its last digits. The gap is then taken relative to this share of those terms.
SMALLEST_SCALE = 1e-3


def certify(problem: Problem, coef: np.ndarray, beta: float, alpha: np.ndarray) -> Fit:
    """Make an iterate feasible and measure its relative gap, which is infinite if it has a NaN."""
    scores = problem.matrix.dot(coef)
    norm = np.sqrt(max(coef.dot(scores if problem.is_gram else coef), 0))
    alpha = feasible_forces(problem.y, problem.w, alpha)

    if problem.penalty is None:
        can_cost_nothing = norm > 0 and not problem.l1
        if can_cost_nothing and _half_distance(scores, problem.y) / norm >= problem.kink:
            return _certify_margin(problem, coef / norm, scores / norm, alpha)
        if norm > 1:
            coef, scores, beta = coef / norm, scores / norm, beta / norm

    objective = problem.w.dot(unit_loss(problem.y * (scores + beta), problem.theta))
    objective += (problem.penalty or 0.0) * norm**2 / 2
    pull, rounding = _pull(problem, alpha)
    reward, charge = dual_terms(problem, alpha, pull)
    if problem.l1:
        objective += problem.l1 * np.abs(coef).sum()
        eased = _eased(problem, alpha)
        eased_reward = problem.w.dot(unit_phi(eased, problem.theta))
        if eased_reward > reward - charge:
            alpha, reward, charge = eased, eased_reward, 0.0
    lower_bound = reward - charge

    scale = max(objective, SMALLEST_SCALE * reward, TINY)
    gap = (abs(objective - lower_bound) + rounding * charge) / scale
    gap = math.inf if math.isnan(gap) else gap
    return Fit(coef, problem.is_gram, scores, beta, alpha, objective, gap)


def feasible_forces(y: np.ndarray, w: np.ndarray, alpha: np.ndarray) -> np.ndarray:
    """`alpha` clipped to [0, 1], with the class that pushes harder scaled down to the other."""
    alpha = np.minimum(np.maximum(alpha, 0.0), 1.0)
    is_positive = y > 0
    weighted = w * alpha
    positive, negative = weighted.dot(is_positive), weighted.dot(~is_positive)
    weaker = min(positive, negative)
    if weaker == 0:
        return np.zeros_like(alpha)
    return alpha * np.where(is_positive, weaker / positive, weaker / negative)


def soft_threshold(pulls: np.ndarray, l1: float) -> np.ndarray:
    """The excess of each pull over `l1`, with its sign."""
    return pulls - np.minimum(np.maximum(pulls, -l1), l1)


def dual_terms(problem: Problem, alpha: np.ndarray, pull: float) -> tuple[float, float]:
    """The lower bound's reward for these forces, and its charge for their pull."""
    reward = problem.w.dot(unit_phi(alpha, problem.theta))
    return reward, pull if problem.penalty is None else pull**2 / (2 * problem.penalty)


def _eased(problem: Problem, alpha: np.ndarray) -> np.ndarray:
    """The forces, scaled until no pull exceeds the L1 penalty. It suits a weak ridge or ball."""
    pulls = (problem.w * alpha * problem.y).dot(problem.matrix)
    return alpha * (problem.l1 / max(np.abs(pulls).max(), problem.l1))


def _pull(problem: Problem, alpha: np.ndarray) -> tuple[float, float]:
    """The pull of the forces, and the share of it that may be rounding in a Gram matrix."""
    signed = problem.w * alpha * problem.y
    if not problem.is_gram:
        resultant = signed.dot(problem.matrix)
        if problem.l1:
            resultant = soft_threshold(resultant, problem.l1)
        return np.sqrt(resultant.dot(resultant)), 0.0
    square = signed.dot(problem.matrix).dot(signed)
    row_lengths = np.sqrt(np.abs(problem.matrix.diagonal()))
    noise = EPSILON * np.abs(signed).dot(row_lengths) ** 2
    return np.sqrt(max(square, noise)), noise / max(square, noise, TINY)


def _half_distance(scores: np.ndarray, y: np.ndarray) -> float:
    """Half the distance between the classes' scores; negative if they overlap."""
    return (scores[y > 0].min() - scores[y < 0].max()) / 2


def _certify_margin(
    problem: Problem, coef: np.ndarray, scores: np.ndarray, alpha: np.ndarray
) -> Fit:
    """Certify a unit direction of zero loss. Among those, the contest is for the largest margin.

    No margin exceeds ``pull / sum(w * alpha)``, so the gap is the distance from that bound.
    """
    margin = _half_distance(scores, problem.y)
    beta = margin - scores[problem.y > 0].min()
    gap = math.inf
    if alpha.any():
        pull, rounding = _pull(problem, alpha)
        upper_bound = pull / (problem.w @ alpha)
        gap = abs(upper_bound / margin - 1) + rounding
        alpha = alpha / (alpha.max() * margin**2)  # the bound ignores their scale; keep it <= 1
    return Fit(coef, problem.is_gram, scores, beta, alpha, 0.0, gap, zero_loss=True)
