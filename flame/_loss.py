"""The FLAME loss and its dual function."""

import numpy as np
from numpy.typing import ArrayLike

from flame._validation.parameters import check_positive, check_thetas


def loss(u: ArrayLike, theta: ArrayLike, C: float = 1.0) -> np.ndarray:
    r"""The FLAME loss :math:`[V(u) - \theta\sqrt{C}]_+`, where :math:`V` is DWD's loss.

    :math:`V(u)` is :math:`2\sqrt{C} - Cu` up to :math:`u = 1/\sqrt{C}`, and :math:`1/u` beyond.

    Parameters
    ----------
    u : array-like
        Functional margins.
    theta : float or array-like
        From 0 (DWD) to 1 (the SVM). Broadcast against the other arrays.
    C : float
        The steepest slope of the loss.

    Examples
    --------
    >>> flame.loss([0, 1, 2, 4], theta=0).tolist()
    [2.0, 1.0, 0.5, 0.25]
    >>> flame.loss([0, 1, 2, 4], theta=0.5).tolist()
    [1.5, 0.5, 0.0, 0.0]
    """
    root = np.sqrt(check_positive("C", C))
    return root * unit_loss(root * np.asarray(u, dtype=float), check_thetas(theta))


def unit_loss(u: np.ndarray, theta: float | np.ndarray) -> np.ndarray:
    """The loss at C = 1."""
    dwd_loss = 1 / np.maximum(u, 1) + np.maximum(1 - u, 0)
    return np.maximum(dwd_loss - theta, 0)


def unit_phi(alpha: np.ndarray, theta: float) -> np.ndarray:
    """The concave function with ``unit_loss(u) = max(phi(alpha) - alpha * u)`` over [0, 1]."""
    root = np.sqrt(alpha)
    if theta == 0:
        return 2 * root
    return np.where(root < theta, alpha / theta, 2 * root - theta)
