"""Closed forms from the paper's theorems. Nothing here calls a solver."""

from flame.theory._fisher import conditional_risk, minimal_risk, psi, risk_minimizer
from flame.theory._hdlss import HDLSS
from flame.theory._imbalance import (
    dwd_intercept_bound,
    gaussian_depth,
    gaussian_gamma,
    imbalanced_norm,
    zonoid_depth,
)
from flame.theory._loss import dual_function

__all__ = [
    "HDLSS",
    "conditional_risk",
    "dual_function",
    "dwd_intercept_bound",
    "gaussian_depth",
    "gaussian_gamma",
    "imbalanced_norm",
    "minimal_risk",
    "psi",
    "risk_minimizer",
    "zonoid_depth",
]
