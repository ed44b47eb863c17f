"""Theorem 6, repaired to hold for every C: fixed samples in a growing dimension."""

import math
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from flame._docstrings import parameters_as_in
from flame._validation.parameters import check_positive
from flame.theory._loss import kink

DEFAULT_C_NUMERATOR = 100  # over the squared distance between the classes


@dataclass(frozen=True)
class HDLSS:
    """The limit of Theorem 6 (the journal's Theorem 7), in which each class is a regular simplex.

    The formulas hold for every C and every weight. Without weights, and where `separation` is at
    least ``1 + sqrt(m)``, the position and the margins are the paper's.
    Where several boundaries are optimal they describe the one half-way between the classes,
    which is the one that :class:`flame.FLAMEClassifier` returns.

    Parameters
    ----------
    n_plus : int
        The size of the minority.
    n_minus : int
        The size of the majority, at least `n_plus`.
    mu2 : float
        The squared distance between the class means, over d.
    sigma2 : float
        The average variance of a coordinate in the minority.
    tau2 : float
        The average variance of a coordinate in the majority.
    dC : float or "auto"
        The dimension times C, on which alone the limit depends. "auto" is replaced by the
        limit for the default C, which is ``100 / (mu2 + sigma2 + tau2)``.
    weight : float
        The sample weight of a minority point, where a majority point has 1. It is any positive
        number, and ``n_minus / n_plus`` balances the classes.

    Examples
    --------
    With the default C, DWD loses a minority that the SVM finds:

    >>> from flame.theory import HDLSS
    >>> limit = HDLSS(n_plus=20, n_minus=180, mu2=0.2, sigma2=1, tau2=1, dC="auto")
    >>> limit.threshold([0, 1]).round(3).tolist()
    [0.234, 0.044]
    >>> minority, majority = limit.margins([0, 1])
    >>> (minority > 0).tolist(), (majority > 0).tolist()
    ([False, True], [True, True])

    With a hundred times as many majority points, no signal would be enough for DWD:

    >>> HDLSS(2, 200, 1, 1, 1, "auto").default_C_thresholds([0, 1])[0].round(3).tolist()
    [inf, 0.495]
    """

    n_plus: int
    n_minus: int
    mu2: float
    sigma2: float
    tau2: float
    dC: float
    weight: float = 1.0
    _has_default_C = False

    def __post_init__(self) -> None:
        for name in ("n_plus", "n_minus", "sigma2", "tau2", "weight"):
            check_positive(name, getattr(self, name))
        if self.n_plus > self.n_minus or not 0 <= self.mu2 < math.inf:
            raise ValueError("Theorem 6 needs n_plus <= n_minus and mu2 >= 0, and finite.")
        if isinstance(self.dC, str) and self.dC == "auto":
            squared_distance = self.mu2 + self.sigma2 + self.tau2
            object.__setattr__(self, "dC", DEFAULT_C_NUMERATOR / squared_distance)
            object.__setattr__(self, "_has_default_C", True)
        check_positive("dC", self.dC)

    @property
    def nu(self) -> float:
        """The distance between the two sample means, over the root of d."""
        return math.sqrt(self.mu2 + sum(self._mean_variances))

    @property
    def separation(self) -> float:
        """D, the distance between the two sample means in units of ``1 / sqrt(C)``."""
        return self.nu * math.sqrt(self.dC)

    @property
    def breakpoints(self) -> tuple[float, float]:
        """The values of theta at which the boundary starts to move, and reaches half-way.

        Either can be above 1. They are equal for balanced classes, whose boundary never moves.
        """
        return 1 / self._dwd_distance, 2 / self.separation

    def position(self, theta: ArrayLike) -> np.ndarray:
        """Where the boundary lies, from 0 at the minority's sample mean to 1 at the majority's.

        It is outside that range if a small C puts even a class's training points on the wrong side.

        Parameters
        ----------
        theta : float or array-like
            From 0 (DWD) to 1 (the SVM).
        """
        distance = np.minimum(kink(theta), self._dwd_distance)
        from_heavier = np.maximum(distance / self.separation, 0.5)
        return from_heavier if self._minority_is_heavier else 1 - from_heavier

    @parameters_as_in(position)
    def threshold(self, theta: ArrayLike) -> np.ndarray:
        """The `mu2` above which new minority points are classified correctly. May be negative.

        `dC` is held fixed as `mu2` varies, even if it was given as "auto". In that case there is a
        warning if no signal can reach the threshold: see `default_C_thresholds`.
        """
        return self._fixed_C_threshold(theta, side=0)

    @parameters_as_in(position)
    def majority_threshold(self, theta: ArrayLike) -> np.ndarray:
        """The `mu2` above which new majority points are classified correctly. Often negative."""
        return self._fixed_C_threshold(theta, side=1)

    @parameters_as_in(position)
    def default_C_thresholds(self, theta: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """The minority's and the majority's thresholds if C is the default at every `mu2`.

        The default C falls as the signal grows. So if one class weighs at least 100 times as much
        as the other and theta is at most 0.1, the lighter class's threshold is infinite.
        """
        return self._thresholds(theta, default_C=True)

    @parameters_as_in(position)
    def margins(self, theta: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """The margins of a new minority point and a new majority point, over the root of d."""
        minority_variance, majority_variance = self._mean_variances
        a = self.nu * self.position(theta)
        b = self.nu - a
        return a - minority_variance / self.nu, b - majority_variance / self.nu

    @property
    def held_out_margin(self) -> float:
        """The margin of a new point of either class, over the root of d, with a held-out intercept.

        That is the intercept of :class:`flame.FLAMEClassifierCV`. It ignores theta, C and weight.
        """
        if self.n_plus < 2:
            raise ValueError("A held-out intercept needs n_plus >= 2: one to fit, one to hold out.")
        return self.mu2 / (2 * self.nu)

    @property
    def cancelling_weight(self) -> float:
        """The `weight` that makes both of DWD's thresholds 0 at this `dC`, or NaN if none does."""
        variances = np.array(self._mean_variances)
        a, b = variances * math.sqrt(self.dC / variances.sum())  # to new points, with no signal
        if max(a, b) <= 1 and not math.isclose(a, b):
            return math.nan
        return float(self.n_minus / self.n_plus * (max(a, 1) / max(b, 1)) ** 2)

    @property
    def _mean_variances(self) -> tuple[float, float]:
        """The variance of a coordinate of the minority's sample mean, and of the majority's."""
        return self.sigma2 / self.n_plus, self.tau2 / self.n_minus

    @property
    def _minority_is_heavier(self) -> bool:
        return self.weight * self.n_plus > self.n_minus

    @property
    def _root_m(self) -> float:
        """The root of the heavier class's total weight over the lighter's."""
        lighter, heavier = sorted([self.weight * self.n_plus, self.n_minus])
        return 1.0 if math.isclose(lighter, heavier, rel_tol=1e-12) else (heavier / lighter) ** 0.5

    @property
    def _dwd_distance(self) -> float:
        """From the heavier class's sample mean to DWD's boundary, in units of ``1 / sqrt(C)``."""
        if self._root_m == 1:
            return self.separation / 2
        return max(self._root_m, self.separation * self._root_m / (1 + self._root_m))

    def _fixed_C_threshold(self, theta: ArrayLike, side: int) -> np.ndarray:
        if self._has_default_C and np.isinf(self.default_C_thresholds(theta)[side]).any():
            message = (
                "No signal reaches this threshold under the default C, which falls as the signal "
                "grows. Raise theta above 0.1, balance the weights, or fix a larger C."
            )
            warnings.warn(message, stacklevel=3)
        return self._thresholds(theta, default_C=False)[side]

    def _thresholds(self, theta: ArrayLike, default_C: bool) -> tuple[np.ndarray, np.ndarray]:
        """The minority's and the majority's, worked out for the lighter class and the heavier."""
        order = -1 if self._minority_is_heavier else 1
        light, heavy = self._mean_variances[::order]
        T_dwd, S_dwd = light, 2 * heavy
        if self._root_m > 1:
            T_cap, S_cap = self._needs(self._root_m, light, heavy, default_C)
            T_dwd = max(self._root_m * light, T_cap)
            S_dwd = min(heavy + heavy / self._root_m, S_cap)
        T_kink, S_kink = self._needs(kink(theta), light, heavy, default_C)
        lighter = np.clip(T_kink, light, T_dwd) - heavy
        heavier = np.clip(S_kink, S_dwd, 2 * heavy) - heavy - light
        return (lighter, heavier)[::order]

    def _needs(self, b: Any, light: float, heavy: float, default_C: bool) -> tuple[Any, Any]:
        """T and S, for a boundary `b` from the heavier class's mean, in units of ``1 / sqrt(C)``.

        New points of the lighter class lie on it at ``mu2 + heavy = T``, and those of the heavier
        at ``nu**2 = S``. Each is the positive root of a quadratic.
        """
        if not default_C:
            half = b / (2 * math.sqrt(self.dC))
            return 2 * half * (half + np.sqrt(half**2 + light)), self.dC * (heavy / b) ** 2
        rest = self.sigma2 + self.tau2 - heavy
        room = np.maximum(DEFAULT_C_NUMERATOR / b**2 - 1, 0)
        middle, half_gap = (rest + light) / 2, (rest - light) / 2
        with np.errstate(divide="ignore"):
            T = (middle + np.sqrt(middle**2 + room * light * rest)) / room
        return T, np.sqrt(half_gap**2 + DEFAULT_C_NUMERATOR * (heavy / b) ** 2) - half_gap
