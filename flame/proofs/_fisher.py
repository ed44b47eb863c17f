"""Fisher consistency as z3 formulas. Each is the twin of its namesake in `flame.theory`."""

from typing import Any

import z3

from flame._docstrings import parameters_as_in
from flame.proofs._formulas import named
from flame.proofs._loss import loss, setting


@parameters_as_in(loss)
def conditional_risk(f: Any, p: Any, theta: Any, root_C: Any = 1) -> Any:
    """:func:`flame.theory.conditional_risk` for z3.

    Parameters
    ----------
    f : z3 expression
        The score.
    p : z3 expression
        The probability that the point is positive. A proof must keep it between 0 and 1.

    Examples
    --------
    >>> import z3
    >>> z3.simplify(flame.proofs.conditional_risk(z3.RealVal(2), z3.Q(4, 5), theta=0))
    6/5
    """
    risk = p * loss(f, theta, root_C) + (1 - p) * loss(-f, theta, root_C)
    return named("conditional_risk", [f, p, theta, root_C], risk)


@parameters_as_in(conditional_risk)
def risk_minimizer(p: Any, theta: Any, root_C: Any = 1) -> Any:
    """:func:`flame.theory.risk_minimizer` for z3.

    z3 has no infinity, so if `theta` can be 0, a proof must keep `p` strictly between 0 and 1.

    Examples
    --------
    >>> import z3
    >>> z3.simplify(flame.proofs.risk_minimizer(z3.Q(9, 10), theta=0))
    3
    """
    theta, root_C = setting(theta, root_C)
    root_odds = z3.Sqrt(p * (1 - p)) / _rarer(p)
    size = z3.If(_is_capped(p, theta), 1 / theta, root_odds) / root_C
    score = z3.If(2 * p == 1, 0, z3.If(2 * p > 1, size, -size))
    return named("risk_minimizer", [p, theta, root_C], score)


@parameters_as_in(conditional_risk)
def minimal_risk(p: Any, theta: Any, root_C: Any = 1) -> Any:
    """:func:`flame.theory.minimal_risk` for z3.

    Examples
    --------
    >>> import z3
    >>> z3.simplify(flame.proofs.minimal_risk(z3.Q(4, 5), theta=0))
    6/5
    """
    theta, root_C = setting(theta, root_C)
    capped = _rarer(p) * (2 - theta + 1 / theta)
    free = 2 * _rarer(p) - theta + 2 * z3.Sqrt(p * (1 - p))
    least = root_C * z3.If(_is_capped(p, theta), capped, free)
    return named("minimal_risk", [p, theta, root_C], least)


@parameters_as_in(loss)
def psi(gamma: Any, theta: Any, root_C: Any = 1) -> Any:
    """:func:`flame.theory.psi` for z3.

    Parameters
    ----------
    gamma : z3 expression
        The excess error. A proof must keep it between -1 and 1.

    Examples
    --------
    >>> import z3
    >>> z3.simplify(flame.proofs.psi(z3.Q(3, 5), theta=0))
    4/5
    """
    theta, root_C = setting(theta, root_C)
    transform = (2 - theta) * root_C - minimal_risk((1 + gamma) / 2, theta, root_C)
    return named("psi", [gamma, theta, root_C], transform)


def _rarer(p: Any) -> Any:
    """The probability of the less likely label."""
    return z3.If(2 * p < 1, p, 1 - p)


def _is_capped(p: Any, theta: Any) -> Any:
    """Whether the best score stops at the kink."""
    return _rarer(p) * (1 + theta * theta) < theta * theta
