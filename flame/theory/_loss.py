"""The dual function of the loss, and its kink."""

import numpy as np
from numpy.typing import ArrayLike

from flame._docstrings import parameters_as_in
from flame._loss import loss
from flame._validation.parameters import check_positive, check_thetas


@parameters_as_in(loss)
def dual_function(alpha: ArrayLike, theta: ArrayLike, C: float = 1.0) -> np.ndarray:
    """The book's phi: the height at margin 0 of the loss's tangent with slope ``-alpha``.

    Parameters
    ----------
    alpha : array-like
        Forces, from 0 to `C`.

    Examples
    --------
    >>> flame.theory.dual_function([0, 0.25, 1], theta=0).tolist()
    [0.0, 1.0, 2.0]
    """
    force = np.asarray(alpha, dtype=float)
    if not ((force >= 0) & (force <= check_positive("C", C))).all():
        raise ValueError(f"A force must be between 0 and C = {C}.")
    lowering = check_thetas(theta) * np.sqrt(C)
    with np.errstate(divide="ignore", invalid="ignore"):  # DWD has no kink, so this goes unused
        at_kink = force / lowering
    on_curve = 2 * np.sqrt(force) - lowering
    return np.where(np.sqrt(force) < lowering, at_kink, on_curve)


def kink(theta: ArrayLike) -> np.ndarray:
    """The margin at which the loss reaches zero when C = 1. It is infinite for DWD."""
    with np.errstate(divide="ignore"):
        return 1 / np.abs(check_thetas(theta))  # -0.0 is DWD too
