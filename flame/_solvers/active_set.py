"""The active-set method: Newton's method on the optimality conditions, with a Gram matrix.

Use it for wide data. It is very fast, above all from a nearby solution, but not sure to converge.

At the optimum ``omega = X'c``, where ``lam * c = w * alpha * y`` and ``sum(c) = 0``. Here lam is
the penalty, or else the multiplier that makes ``|omega| = 1``. Each point is in one of four states:

    straight part      u <= 1          alpha = 1
    curve              1 < u < kink    alpha = 1 / u^2
    kink               u = kink        0 <= alpha <= theta^2
    beyond the kink    u > kink        alpha = 0

Together the states form a falling graph of alpha against u. Each step moves every point on to that
graph, replaces the graph by its tangent there, and solves the linear equations that result.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dposv

from flame._solvers.conventions import ROUNDING
from flame._solvers.problem import FAR, Fit, Iterate, Problem, submatrix

# These constants affect the speed alone, since the certificate judges the result.
MAX_STEPS = 25  # it takes about 5 to 10 steps when it converges at all
FIRST_MARGIN = 1.5  # typical of a point on the curve at the default C
FIRST_LAM = 0.3  # for each unit of weight; typical of the default C too
OWN_SHARE = 0.7  # of a force's effect on its own margin; the other points undo the rest
KINK_SOFTNESS = 1e-9  # tilts the kink's vertical tangent, so that repeated rows can share a force
MOST_CHANGE = 2  # lam may halve or double in a step; the tangents are no guide beyond that
SETTLED = 1e-8  # a relative squared move of the margins that leaves them right to about 8 digits
CONTRACTION = 0.7  # squared moves that shrink more slowly than this are going round in circles
LOPSIDED = 0.05  # the share of the total force by which the classes may differ at the start
TRIAL_SHIFTS = np.linspace(0, 1, 6)[:, None] ** 2  # of the furthest; most good shifts are small


class Guess(NamedTuple):
    """Margins, forces and multiplier, which need not yet agree with each other."""

    u: np.ndarray
    alpha: np.ndarray
    lam: float


#: c and beta at the present lam, then their derivatives in log(lam).
Solution = tuple[np.ndarray, float, np.ndarray, float]


def active_set(problem: Problem, start: Fit | None) -> Iterator[Iterate]:
    """Guess the states, solve their equations, and guess again, until the margins settle."""
    guess = _first_guess(problem, start)
    spread = problem.matrix.trace() / len(problem.y)  # the mean squared length of a row
    if not (guess.lam > 0 and spread > 0):
        return
    first_step_with_kink = 0 if start else 1  # from nothing, a step of DWD finds the margins first
    last_move = math.inf

    for step in range(MAX_STEPS):
        leverage = (OWN_SHARE * spread / guess.lam) * problem.w  # of a force on its own margin
        if step == first_step_with_kink:
            guess = _rebalance(problem, guess, leverage)
        if step < first_step_with_kink:
            kink, on_graph = FAR, guess
        else:
            kink, on_graph = problem.kink, _project(guess, leverage, problem.kink)
        on_graph = _revive(problem, on_graph, kink)
        solution = _newton_step(problem, on_graph, leverage, kink, spread)
        if solution is None:
            return
        c, beta, new = solution
        change = new.u - guess.u
        move = change.dot(change)
        yield Iterate(c, beta, new.alpha, promising=move < SETTLED * guess.u.dot(guess.u))
        guess = new if move < CONTRACTION * last_move else _halfway(guess, new)
        last_move = move


def _first_guess(problem: Problem, start: Fit | None) -> Guess:
    """The nearby solution. Without one, put every point on the curve: a ridge regression."""
    if start:
        u = start.margins(problem.y)
        return Guess(u, start.alpha, problem.penalty or (problem.w * start.alpha).dot(u))
    u = np.full(len(problem.y), FIRST_MARGIN)
    return Guess(u, 1 / (u * u), problem.penalty or FIRST_LAM * len(u))


def _halfway(old: Guess, new: Guess) -> Guess:
    """Half a step, which breaks a cycle of guesses."""
    return Guess((old.u + new.u) / 2, (old.alpha + new.alpha) / 2, (old.lam + new.lam) / 2)


def _project(guess: Guess, leverage: np.ndarray, kink: float) -> Guess:
    """Guess the states: slide each point to the graph, keeping ``u - leverage * alpha`` fixed."""
    unaided = guess.u - leverage * guess.alpha  # the margin without the point's own force
    u = np.maximum(np.minimum(guess.u, kink), 1.0)
    for _ in range(2):  # one step can overshoot on to the straight part, and be stuck there
        aid = leverage / (u * u)
        u *= (unaided + 3.0 * aid) / (u + 2.0 * aid)  # Newton's step for u - aid = unaided
        u = np.maximum(np.minimum(u, kink), 1.0)
    force_to_reach_kink = np.maximum(kink - unaided, 0.0) / leverage
    return Guess(u, np.minimum(force_to_reach_kink, np.reciprocal(u * u)), guess.lam)


def _rebalance(problem: Problem, guess: Guess, leverage: np.ndarray) -> Guess:
    """Shift beta so that the classes push about equally hard, if a new kink has upset that."""
    y, w = problem.y, problem.w

    def shifted(shift: float | np.ndarray) -> Guess:
        return Guess(guess.u + shift * y, guess.alpha, guess.lam)

    imbalance = _project(guess, leverage, problem.kink).alpha.dot(w * y)
    if abs(imbalance) < LOPSIDED * abs(w.dot(guess.alpha)):
        return guess
    furthest = math.copysign(np.abs(guess.u).max() + leverage.max(), imbalance)
    shifts = furthest * TRIAL_SHIFTS
    net_forces = _project(shifted(shifts), leverage, problem.kink).alpha.dot(w * y)
    relieved = 1 - net_forces / imbalance  # rises from 0, and the classes balance at 1
    if not relieved[-1] > 1:
        return guess
    return shifted(np.interp(1, relieved, shifts[:, 0]))


def _revive(problem: Problem, guess: Guess, kink: float) -> Guess:
    """Each class must push. If the kink has passed all of one, let that class ride on it."""
    total, net = guess.alpha.sum(), guess.alpha.dot(problem.y)
    if abs(net) < (1 - ROUNDING) * total:
        return guess
    is_idle = problem.y * net <= 0
    u, alpha = np.where(is_idle, kink, guess.u), np.where(is_idle, ROUNDING, guess.alpha)
    return Guess(u, alpha, guess.lam)


def _newton_step(
    problem: Problem, on_graph: Guess, leverage: np.ndarray, kink: float, spread: float
) -> tuple[np.ndarray, float, Guess] | None:
    """The c and beta that put each point on its tangent, and the guess that they lead to."""
    solved = _solve_tangents(problem, on_graph, leverage, kink, spread)
    if solved is None:
        return None
    c, beta, d_c, d_beta = solved
    scores, lam = problem.matrix.dot(c), on_graph.lam
    if problem.penalty is None:  # follow the derivatives to where |omega| = 1
        d_scores = problem.matrix.dot(d_c)
        cut = _cut_to_unit_norm(c.dot(scores), d_c.dot(scores), d_c.dot(d_scores))
        c, beta, scores = c + cut * d_c, beta + cut * d_beta, scores + cut * d_scores
        lam /= 1 - cut
    u = problem.y * (scores + beta)
    return c, beta, Guess(u, lam * c / (problem.w * problem.y), lam)


def _solve_tangents(
    problem: Problem, on_graph: Guess, leverage: np.ndarray, kink: float, spread: float
) -> Solution | None:
    """Put each point on its tangent, or return None if that is impossible.

    Only the free points, on the curve or the kink, have unknown forces. Each must lie on its
    tangent, ``u + softness * alpha = constant``, and one Cholesky factorisation solves for them.
    """
    u, alpha, lam = on_graph
    is_straight = alpha == 1.0
    free = ((alpha > 0.0) ^ is_straight).nonzero()[0]
    c = is_straight * problem.w * problem.y / lam  # so far, only the part that is known
    if not free.size:
        return _without_free_points(problem, c)
    curve_softness = np.where(u < kink, u * u * u / 2.0, 0.0)
    softness = curve_softness + KINK_SOFTNESS * leverage

    # Adding `spread` to K changes nothing, as sum(c) = 0, but restores the rank lost to centring.
    system = submatrix(problem.matrix, free)
    system += spread
    system.ravel()[:: free.size + 1] += lam * (softness / problem.w)[free]  # the diagonal

    known_total = c.dot(is_straight)
    known_scores = problem.matrix.dot(c) + spread * known_total

    # The three right-hand sides give c at beta = 0, its derivative, and its fall per unit of beta.
    sides = np.empty((3, free.size))
    sides[0] = (problem.y * (u + softness * alpha) - known_scores)[free]
    sides[1] = (known_scores - problem.y * curve_softness * alpha)[free]
    sides[2] = 1.0
    _, solution, failed = dposv(system.T, sides.T, lower=1, overwrite_a=1)
    if failed:
        return None
    total, d_total, fall = sides[2].dot(solution)  # the sum of each column
    beta, d_beta = (total + known_total) / fall, (d_total - known_total) / fall  # from sum(c) = 0
    d_c = -c
    c[free] = solution[:, 0] - beta * solution[:, 2]
    d_c[free] = solution[:, 1] - d_beta * solution[:, 2]
    return c, beta, d_c, d_beta


def _without_free_points(problem: Problem, c: np.ndarray) -> Solution | None:
    """All the forces are known, which is a solution only if they happen to balance.

    They do for classes of equal weight under a small C. Nothing then fixes beta, so we take the
    one that leaves both classes equally far from the curve.
    """
    if not c.any() or abs(c.sum()) > ROUNDING * np.abs(c).sum():
        return None
    scores = problem.matrix.dot(c)
    beta = -(scores[c > 0].max() + scores[c < 0].min()) / 2
    return c, beta, -c, -beta


def _cut_to_unit_norm(square: float, half_slope: float, curvature: float) -> float:
    """The share to cut from 1 / lam, so that ``|omega|^2 = 1``.

    That is a quadratic, ``square + 2 * half_slope * cut + curvature * cut^2``. Solving it exactly
    leaves no error of the first order in the gap, which saves a step.
    """
    excess = square - 1
    falling = min(half_slope, -1e-12)  # a larger lam shortens omega, whatever rounding says
    cut = excess / (math.sqrt(max(falling**2 - curvature * excess, 0)) - falling)
    return min(max(cut, 1 - MOST_CHANGE), 1 - 1 / MOST_CHANGE)
