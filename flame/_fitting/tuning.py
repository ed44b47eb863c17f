"""Comparing candidate rules, and placing the intercepts, from one pass of cross-validation.

Each class is fitted against the rest, and the two sides weigh the same.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from flame._fitting.data_matrix import DataMatrix
from flame._fitting.folds import Folds
from flame._fitting.held_out import HeldOut, as_counts
from flame._fitting.training_set import FitOptions, Solved, TrainingSet
from flame._solvers.problem import Fit

CLEARLY = 1.0  # the standard errors by which a candidate must beat the first
MOST_STRETCH = 2.0  # a fold that needs more shares too little with the final direction

#: Fits one class against the rest on some rows, once for each candidate.
Fitter = Callable[[int, np.ndarray], Sequence[Solved]]


@dataclass(frozen=True)
class LabelledSample:
    """A data matrix, each row's class as a number from 0, and each row's weight."""

    data: DataMatrix
    codes: np.ndarray
    w: np.ndarray
    n_classes: int

    @property
    def positives(self) -> range:
        """The classes that get a score. Of two, only the second needs one."""
        return range(1, 2) if self.n_classes == 2 else range(self.n_classes)

    def signs_and_weights(
        self, positive: int, rows: np.ndarray | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """Class `positive` against the rest on `rows`, or on all, with equal weight a side."""
        w = self.w if rows is None else self.w * np.bincount(rows, minlength=len(self.w))
        is_positive = self.codes == positive
        side_weights = np.where(is_positive, w @ is_positive, w @ ~is_positive)
        return np.where(is_positive, 1.0, -1.0), w / side_weights

    def training_set(
        self, positive: int, options: FitOptions, rows: np.ndarray | None = None
    ) -> TrainingSet:
        """The training set with those signs and weights."""
        return TrainingSet(self.data, *self.signs_and_weights(positive, rows), options)

    def default_c(self) -> float:
        """The default C; with several classes, its geometric mean over their problems."""
        values = [self.training_set(positive, FitOptions()).C for positive in self.positives]
        return values[0] if len(values) == 1 else float(np.exp(np.log(values).mean()))

    def grid(
        self, positive: int, rows: np.ndarray | None, thetas: Sequence[float], Cs: Sequence[float]
    ) -> list[Solved]:
        """The fit at each pair of the increasing `thetas` and the `Cs`, with theta varying slowest.

        The Cs go from small to large, so that each fit can start from a neighbour's.
        """
        solved: dict[tuple[float, float], Solved] = {}
        last_C = None
        for C in sorted(Cs):
            training = self.training_set(positive, FitOptions(C), rows)
            fit = _at_larger_c(solved[thetas[0], last_C][1], C / last_C) if last_C else None
            for theta in thetas:
                fit = training.solve(theta, fit, polish=False)
                solved[theta, C] = training, fit
            last_C = C
        return [solved[pair] for pair in product(thetas, Cs)]


def _at_larger_c(fit: Fit, factor: float) -> Fit:
    """The same hyperplane and forces, in the solvers' units once C is `factor` times larger."""
    root = np.sqrt(factor)
    coef = fit.coef / root if fit.is_gram else fit.coef
    scores, beta, alpha = root * fit.scores, root * fit.beta, fit.alpha / factor
    return replace(fit, coef=coef, scores=scores, beta=beta, alpha=alpha)


class Search:
    """Every candidate fitted on every training fold."""

    def __init__(
        self, sample: LabelledSample, folds: Folds, groups: np.ndarray | None, fitter: Fitter
    ) -> None:
        self.sample, self.tests = sample, [test for _, test in folds]
        rows = np.concatenate([np.empty(0, dtype=int), *self.tests])
        self.held_out = HeldOut(rows, sample.codes, as_counts(sample.w), groups)
        #: For each fold, the score of every row, by row, candidate and scored class.
        self.scores = [
            np.stack([_scores(fitter(each, train)) for each in sample.positives], axis=-1)
            for train, _ in folds
        ]

    @property
    def can_compare(self) -> bool:
        """Whether two classes were held out."""
        return len(self.held_out.classes) > 1

    def pooled_scores(self, move_intercepts: bool = True) -> np.ndarray:
        """The held-out scores of all the folds, by row, candidate and scored class."""
        folds = list(zip(self.scores, self.tests, strict=True))
        scores = np.concatenate([every_row[test] for every_row, test in folds])
        centred = np.concatenate([self._centred(every_row)[test] for every_row, test in folds])
        for column, positive in enumerate(self.sample.positives):
            if move_intercepts and self.held_out.can_cut(positive):
                own = centred[..., column]
                scores[..., column] = own - self.held_out.cut(own, positive)
        return scores

    def place(self, candidate: int, refits: Sequence[Solved]) -> tuple[np.ndarray, float]:
        """What to add to each intercept of `refits`, the fits of `candidate` to all the rows.

        It comes with the slope of the logistic curve through the held-out scores so placed.
        """
        shifts = np.zeros(len(refits))
        if not self.can_compare:
            return shifts, 0.0
        placed = self.pooled_scores(move_intercepts=False)[:, [candidate]]
        for column, positive in enumerate(self.sample.positives):
            if self.held_out.can_cut(positive):
                training, fit = refits[column]
                final = training.scores_of_all_rows(fit)
                stretched = self._stretched(candidate, column, final, training.signed_forces(fit))
                cut = self.held_out.cut(stretched[:, None], positive)[0]
                shifts[column] = -(np.average(final, weights=self.sample.w) + cut)
                placed[:, 0, column] = stretched - cut
        slopes, _ = self.held_out.curves(placed)
        return shifts, float(slopes[0])

    def _stretched(
        self, candidate: int, column: int, final: np.ndarray, forces: np.ndarray
    ) -> np.ndarray:
        """The held-out scores as the final direction would give them to new samples.

        A fold's direction is a noisier copy of the final one, so it sees the classes closer
        together. Its scores are stretched to make up for that before they are pooled.
        """
        pooled = []
        for every_row, test in zip(self.scores, self.tests, strict=True):
            fold = self._centred(every_row[:, candidate, column])
            pooled.append(fold[test] * _stretch(fold, self._centred(final), forces))
        return np.concatenate(pooled)

    def _centred(self, scores: np.ndarray) -> np.ndarray:
        """Scores measured from that of the mean row: an origin that all the folds share."""
        return scores - np.average(scores, axis=0, weights=self.sample.w)


def choose(errors: np.ndarray, standard_errors: np.ndarray) -> int:
    """The candidate of least error among those that clearly beat the first; else the first."""
    is_clearly_better = errors[0] - errors > CLEARLY * standard_errors + 1e-12
    return int(np.where(is_clearly_better, errors.round(12), np.inf).argmin())


def _scores(candidates: Sequence[Solved]) -> np.ndarray:
    return np.column_stack([training.scores_of_all_rows(fit) for training, fit in candidates])


def _stretch(fold: np.ndarray, final: np.ndarray, forces: np.ndarray) -> float:
    """The factor that makes a fold's direction reach as far along the final pull as the final does.

    That pull is ``forces @ X``, so ``forces @ scores`` measures the reach. If the forces cancel,
    the classes overlap in few dimensions, and no factor is needed.
    """
    reach = forces @ final
    if reach <= 1e-3 * (np.abs(forces) @ np.abs(final)):
        return 1.0
    return float(1 / np.clip(forces @ fold / reach, 1 / MOST_STRETCH, MOST_STRETCH))
