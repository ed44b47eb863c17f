"""The problem that every solver is given, and the duality gap that judges its answer."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from flame._loss import unit_loss, unit_phi

EPSILON = float(np.finfo(float).eps)

#: What a solver produces: (coef, beta, alpha) for each step, or None if not yet worth certifying.
Iterates = Iterator[tuple[np.ndarray, float, np.ndarray] | None]


@dataclass(frozen=True)
class Fit:
    """A primal point, a feasible dual point and the relative gap between their objectives."""

    coef: np.ndarray  #: omega, or c with omega = X'c if `is_gram`
    is_gram: bool
    scores: np.ndarray  #: X omega
    beta: float
    alpha: np.ndarray
    objective: float
    gap: float
    zero_loss: bool = False


@dataclass(frozen=True)
class Problem:
    """FLAME in units where C = 1, on centred data.

    Minimise ``sum(w * loss(y * (X omega + beta)))``, subject to ``|omega| <= 1`` or, given a
    `penalty`, plus ``penalty / 2 * |omega|^2``. With ``v = X'(w * alpha * y)``, the dual maximises
    ``sum(w * phi(alpha))`` less ``|v|`` (or ``|v|^2 / (2 * penalty)``) over ``0 <= alpha <= 1``
    with ``sum(w * alpha * y) = 0``.
    """

    matrix: np.ndarray  #: X, or XX' if `is_gram`
    is_gram: bool
    y: np.ndarray
    w: np.ndarray
    theta: float
    penalty: float | None = None

    @property
    def kink(self) -> float:
        """The margin at which the loss reaches zero; out of all reach for DWD."""
        return 1 / max(self.theta, 1e-50)

    def balanced(self, alpha: np.ndarray) -> np.ndarray:
        """`alpha` made feasible: clipped, with the heavier class scaled down to the lighter."""
        alpha = alpha.clip(0, 1)
        mass, is_positive = self.w * alpha, self.y > 0
        positive, negative = mass @ is_positive, mass @ ~is_positive
        lighter = min(positive, negative)
        return alpha * (lighter and np.where(is_positive, lighter / positive, lighter / negative))

    def pull(self, alpha: np.ndarray) -> tuple[float, float]:
        """``|v|``, and the share of it that rounding in a Gram matrix may account for."""
        signed = self.w * alpha * self.y
        if not self.is_gram:
            return float(np.linalg.norm(signed @ self.matrix)), 0.0
        square = signed @ self.matrix @ signed
        noise = EPSILON * (np.abs(signed) @ np.sqrt(np.abs(self.matrix.diagonal()))) ** 2
        return np.sqrt(max(square, noise)), noise / max(square, noise, 1e-300)

    def certify(self, coef: np.ndarray, beta: float, alpha: np.ndarray) -> Fit:
        """Make an iterate feasible and measure its gap. Trusts nothing about where it came from."""
        y, w = self.y, self.w
        scores = self.matrix @ coef
        norm = np.sqrt(max(coef @ (scores if self.is_gram else coef), 0))
        alpha = self.balanced(alpha)
        pull, rounding = self.pull(alpha)

        if self.penalty is None:
            low, high = scores[y < 0].max(), scores[y > 0].min()
            if norm > 0 and (margin := (high - low) / (2 * norm)) >= self.kink:
                # The loss is zero, so the contest is for the margin, which alpha bounds too.
                bound = pull / (w @ alpha) if alpha.any() else np.inf
                gap, beta = abs(bound / margin - 1) + rounding, -(high + low) / (2 * norm)
                alpha = alpha / (alpha.max() * margin**2 or 1)  # its scale is free
                return Fit(coef / norm, self.is_gram, scores / norm, beta, alpha, 0.0, gap, True)
            if norm > 1:
                coef, scores, beta = coef / norm, scores / norm, beta / norm
            cost, charge = 0.0, pull
        else:
            cost, charge = self.penalty * norm**2 / 2, pull**2 / (2 * self.penalty)

        primal = w @ unit_loss(y * (scores + beta), self.theta) + cost
        reward = w @ unit_phi(alpha, self.theta)
        # Just short of zero loss the objective is a small difference of large terms.
        scale = max(primal, 1e-3 * reward, 1e-300)
        gap = (abs(primal - reward + charge) + rounding * charge) / scale
        return Fit(coef, self.is_gram, scores, beta, alpha, primal, gap if gap >= 0 else np.inf)
