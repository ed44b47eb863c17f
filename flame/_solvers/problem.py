"""The problem that every method is given, the iterates that it yields, and the certified result."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

FAR = 1e50  # stands for DWD's kink at infinity; its cube is still a float
TINY = 1e-300  # keeps a divisor from being 0, and is lost when added to anything else


@dataclass(frozen=True)
class Problem:
    """FLAME in units where C = 1, on centred data.

    Minimise ``sum(w * loss(u))`` over the margins ``u = y * (X omega + beta)``, subject to
    ``|omega| <= 1`` (the ball) or, given a `penalty`, plus ``penalty / 2 * |omega|^2``.
    """

    matrix: np.ndarray  #: X, or XX' if `is_gram`
    is_gram: bool
    y: np.ndarray  #: -1.0 and +1.0
    w: np.ndarray  #: positive weights, with mean 1
    theta: float
    penalty: float | None = None
    l1: float = 0.0  #: adds ``l1 * sum(|omega|)`` to either form, and needs X itself

    @property
    def kink(self) -> float:
        """The margin at which the loss reaches zero."""
        return 1 / max(self.theta, 1 / FAR)


class Iterate(NamedTuple):
    """Where a method stands after a step. It need not be feasible."""

    coef: np.ndarray  #: omega, or c with omega = X'c if the problem has a Gram matrix
    beta: float
    alpha: np.ndarray  #: the force on each point
    promising: bool = True  #: whether it may be good enough to repay the cost of a certificate


@dataclass(frozen=True)
class Fit:
    """A feasible hyperplane, feasible forces and the relative gap between their objectives."""

    coef: np.ndarray  #: omega, or c with omega = X'c if `is_gram`
    is_gram: bool
    scores: np.ndarray  #: X omega
    beta: float
    alpha: np.ndarray
    objective: float
    gap: float
    zero_loss: bool = False

    def margins(self, y: np.ndarray) -> np.ndarray:
        """The margin u of each point."""
        return y * (self.scores + self.beta)


#: A method takes a problem and perhaps a nearby solution, and yields one iterate a step.
Method = Callable[[Problem, Fit | None], Iterator[Iterate]]


def submatrix(matrix: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """A copy of these rows, which are in order, and the same columns."""
    if len(rows) == len(matrix):
        return matrix.copy()  # several times faster than picking them all
    return matrix.take(rows, axis=0).take(rows, axis=1)
