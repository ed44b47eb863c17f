"""The loss as a z3 formula. Each function is the twin of the NumPy one of the same name."""

from typing import Any

import z3

from flame._docstrings import parameters_as_in
from flame.proofs._formulas import named


def loss(u: Any, theta: Any, root_C: Any = 1) -> Any:
    """:func:`flame.loss` for z3, which has no square roots and so is given ``sqrt(C)``.

    Parameters
    ----------
    u : z3 expression
        The margin.
    theta : z3 expression or number
        From 0 (DWD) to 1 (the SVM).
    root_C : z3 expression or number
        The square root of C.

    Examples
    --------
    >>> import z3
    >>> z3.simplify(flame.proofs.loss(z3.RealVal(2), theta=0))
    1/2
    """
    theta, root_C = setting(theta, root_C)
    dwd = z3.If(u * root_C <= 1, 2 * root_C - root_C * root_C * u, 1 / u)
    lowered = dwd - theta * root_C
    return named("loss", [u, theta, root_C], z3.If(lowered > 0, lowered, 0))


@parameters_as_in(loss)
def dual_function(alpha: Any, theta: Any, root_C: Any = 1) -> Any:
    """:func:`flame.theory.dual_function` for z3.

    Parameters
    ----------
    alpha : z3 expression
        The force. The hypotheses of a proof must keep it between 0 and C.

    Examples
    --------
    >>> import z3
    >>> z3.simplify(flame.proofs.dual_function(z3.Q(1, 4), theta=1))
    1/4
    """
    theta, root_C = setting(theta, root_C)
    lowering = theta * root_C
    on_curve = 2 * z3.Sqrt(alpha) - lowering
    height = z3.If(alpha < lowering * lowering, alpha / lowering, on_curve)
    return named("dual_function", [alpha, theta, root_C], height)


def setting(theta: Any, root_C: Any) -> tuple[Any, Any]:
    """Both as z3 terms, whose arithmetic does not round. A number out of range is refused."""
    theta, root_C = z3.RealSort().cast(theta), z3.RealSort().cast(root_C)
    if z3.is_true(z3.simplify(z3.Or(theta < 0, theta > 1))):
        raise ValueError(f"theta must be in [0, 1], got {theta}.")
    if z3.is_true(z3.simplify(root_C <= 0)):
        raise ValueError(f"root_C must be positive, got {root_C}.")
    return theta, root_C
