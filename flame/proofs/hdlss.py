"""The HDLSS limit as z3 formulas, with lengths in units of 1/sqrt(C).

`position`, `threshold` and `majority_threshold` are the twins of the methods of
:class:`flame.theory.HDLSS` at ``dC = 1``, to which every other C reduces by scaling. They need
``root_m >= 1``: if weights make the minority the heavier class, swap the two classes.

The arguments are z3 expressions. `D` is the distance between the piles, and `root_m` the square
root of the imbalance. `v_plus` is the minority's variance over its size, `v_minus` the majority's.
"""

from typing import Any

import z3

from flame.proofs._formulas import named


def position(theta: Any, D: Any, root_m: Any) -> Any:
    """Where the boundary lies, from 0 at the minority's pile to 1 at the majority's."""
    dwd = z3.If(root_m == 1, D / 2, _larger(root_m, D * root_m / (1 + root_m)))
    inside_the_kink = z3.If(theta * dwd <= 1, dwd, 1 / theta)
    return named("position", [theta], 1 - _larger(D / 2, inside_the_kink) / D)


def threshold(theta: Any, root_m: Any, v_plus: Any, v_minus: Any, T: tuple[Any, Any]) -> Any:
    """The signal above which new minority points are classified correctly.

    `T` holds the values of `signal_to_reach` at ``1 / theta`` and at `root_m`. They are arguments
    because z3 cannot decide statements that hold both square roots at once.
    """
    at_the_kink, at_root_m = T
    dwd = z3.If(root_m == 1, v_plus, _larger(root_m * v_plus, at_root_m))
    inside_the_kink = z3.If(theta == 0, dwd, _smaller(dwd, at_the_kink))
    return named("t₊", [theta], _larger(v_plus, inside_the_kink) - v_minus)


def majority_threshold(theta: Any, root_m: Any, v_plus: Any, v_minus: Any) -> Any:
    """The signal above which new majority points are classified correctly."""
    imbalanced = _smaller(v_minus + v_minus / root_m, v_minus * v_minus / (root_m * root_m))
    dwd = z3.If(root_m == 1, 2 * v_minus, imbalanced)
    inside_the_kink = _larger(dwd, theta * theta * v_minus * v_minus)
    return named("t₋", [theta], _smaller(2 * v_minus, inside_the_kink) - v_plus - v_minus)


def signal_to_reach(b: Any, v_plus: Any) -> Any:
    """The paper's T, for a boundary at the distance `b` from the majority's pile."""
    return named("T", [b], b * (b + z3.Sqrt(b * b + 4 * v_plus)) / 2)


def force_range(u: Any, theta: Any) -> tuple[Any, Any]:
    """The least and the greatest force at the margin `u`. They differ only on the kink."""
    dwd = z3.If(u <= 1, 1, 1 / (u * u))
    least = named("least_force", [u], z3.If(theta * u < 1, dwd, 0))
    greatest = named("greatest_force", [u], z3.If(theta * u <= 1, dwd, 0))
    return least, greatest


def same_sign(first: Any, second: Any) -> Any:
    """Both are positive, both are negative, or both are zero."""
    agree = z3.And((first > 0) == (second > 0), (first < 0) == (second < 0))
    return named("same_sign", [first, second], agree)


def _larger(first: Any, second: Any) -> Any:
    return z3.If(first >= second, first, second)


def _smaller(first: Any, second: Any) -> Any:
    return z3.If(first <= second, first, second)
