"""A primal-dual interior-point method, with a feature matrix."""

import numpy as np
from scipy.linalg import qr
from scipy.linalg.lapack import dpotrf, dpotrs

from flame._solvers.problem import Fit, Iterates, Problem

MAX_STEPS = 300


def interior_point(problem: Problem, start: Fit | None, reach: float, damping: float) -> Iterates:
    """For any data: slower than the Newton methods, and reliable. It has no use for a `start`.

    The loss is DWD's with a cap on the residual r, which leaves no kink in the objective:

        minimise sum(w * (1 / r + xi))  subject to  u + xi - r >= 0,  xi >= 0,  r <= kink.

    These constraints have slacks (s, xi, q) and multipliers (alpha, 1 - alpha, kappa), and
    stationarity in r reads ``r^2 * (alpha + kappa) = 1``. The ball has slack t and multiplier lam.
    Mehrotra's predictor and corrector drive every product of slack and multiplier to zero.
    A step goes at most `reach` of the way to the boundary: less is slower and steadier.
    `damping` is added to a nearly singular system, relative to its diagonal.
    """
    # In a rank-revealing basis collinearity becomes small columns, which Cholesky does not mind.
    basis = qr(problem.matrix.T, mode="economic", pivoting=True)[0]
    y, w, n, d = problem.y, problem.w, len(problem.y), basis.shape[1]
    Z = y[:, None] * np.column_stack([problem.matrix @ basis, np.ones(n)])  # u = Z @ z
    z, is_omega = np.zeros(d + 1), np.append(np.ones(d), 0)  # z is (omega, beta)
    r, ball = np.full(n, min(1, problem.kink / 2)), problem.penalty is None

    # The last pair is the ball's. With a penalty it stays put, and lam is that penalty.
    slack = np.concatenate([np.ones(2 * n), problem.kink - r, [0.5]])
    centre = np.append(np.ones(3 * n), 0.3 * w.sum())  # each product's goal is mu times this
    dual = 0.5 * centre / slack
    dual[-1] = problem.penalty or dual[-1]
    mean = np.append(np.tile(w, 3), ball)
    mean /= mean @ centre

    for _ in range(MAX_STEPS):
        (s, xi, q), t = slack[:-1].reshape(3, n), slack[-1]
        (alpha, rest, kappa), lam = dual[:-1].reshape(3, n), dual[-1]
        omega, p, mu = z * is_omega, alpha + kappa, mean @ (slack * dual)
        off_margin, off_r = Z @ z + xi - r - s, -p * np.log(r * r * p)
        off_ball = (1 - omega @ omega) / 2 - t

        # Eliminating each point's own variables leaves a least-squares problem in z.
        stretch = 1 / (2 * p / r + kappa / q)
        stiffness = 1 / (s / alpha + xi / rest + stretch)
        rows = np.vstack([Z * np.sqrt(w * stiffness)[:, None], np.sqrt(ball * lam / t) * omega])
        factor = _factorise(rows, lam * is_omega, damping)

        goal = -slack * dual
        for is_predictor in (True, False):
            (to_s, to_xi, to_q), to_t = goal[:-1].reshape(3, n), goal[-1]
            lift = off_r - to_q / q
            dz, da = 0 * z, stiffness * (to_s / alpha - to_xi / rest + stretch * lift - off_margin)
            for _ in range(1 if is_predictor else 3):  # later passes remove rounding error
                dt = ball * (off_ball - omega @ dz)
                d_lam = ball * (to_t - lam * dt) / t
                force = (w * (alpha + da)) @ Z - (lam + d_lam) * omega - lam * dz * is_omega
                change = dpotrs(factor, force)[0]
                dz, da = dz + change, da - stiffness * (Z @ change)
            dr, dt = stretch * (lift - da), ball * (off_ball - omega @ dz)
            d_slack = np.concatenate([(to_s - s * da) / alpha, (to_xi + xi * da) / rest, -dr, [dt]])
            d_kappa, d_lam = (to_q + kappa * dr) / q, ball * (to_t - lam * dt) / t
            d_dual = np.concatenate([da, -da, d_kappa, [d_lam]])
            fastest = -min((d_slack / slack).min(), (d_dual / dual).min(), (dr / r).min())
            step = 1 / max(fastest / reach, 1)
            if is_predictor:
                reached = mean @ ((slack + step * d_slack) * (dual + step * d_dual))
                lag = max(w @ np.abs(off_r) / (w @ p), -ball * off_ball)  # mu must not outrun these
                shrink = max((reached / mu) ** 3, min(0.3 * lag, 0.5))
                goal = goal + shrink * mu * centre - step * d_slack * d_dual
        if not step > 1e-10:
            return
        z, r = z + step * dz, r + step * dr
        slack, dual = slack + step * d_slack, dual + step * d_dual
        yield basis @ z[:-1], z[-1], dual[:n]


def _factorise(rows: np.ndarray, ridge: np.ndarray, damping: float) -> np.ndarray:
    """Triangular R with ``R'R = rows'rows + diag(ridge)``; by QR where Cholesky loses too much."""
    product = rows.T @ rows + np.diag(ridge)
    factor, failed = dpotrf(product)
    if failed or (factor.diagonal() ** 2 < 1e-11 * product.diagonal()).any():
        ridge = ridge + damping * product.diagonal()  # or rounding errors would steer the step
        return qr(np.vstack([rows, np.diag(np.sqrt(ridge))]), mode="raw", check_finite=False)[1]
    return factor
