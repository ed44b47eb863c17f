"""The scikit-learn estimator."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from flame._estimators.linear import LinearClassifier
from flame._fitting.data_matrix import DataMatrix, threads_for
from flame._fitting.folds import Folds, fold_count, given_folds, tradeoff_folds
from flame._fitting.theta_rules import adaptive_fit, tradeoff_fit
from flame._fitting.training_set import FitOptions, TrainingSet, warn_if_zero
from flame._fitting.working_set import training_set
from flame._validation.data import check_groups, check_training_data, classes_of, remember_features
from flame._validation.parameters import check_count, check_positive, check_thetas
from flame._validation.weights import row_weights


def _one_or_all(values: Sequence[Any]) -> Any:
    """The single value for two classes, or an array with one for each class."""
    return values[0] if len(values) == 1 else np.array(values)


class FLAMEClassifier(LinearClassifier):
    r"""The linear classifiers between DWD (theta = 0) and the SVM (theta = 1).

    With :math:`L` the function :func:`loss` and :math:`w_i` the weights, it solves

    .. math:: \min_{\|\omega\| \le 1,\ \beta} \sum_i w_i L(y_i (x_i^\top \omega + \beta)).

    If the loss can be made zero, the result is the hyperplane of largest margin. If an interval
    of intercepts is optimal, it is the midpoint. When the classes overlap, the direction can be
    shorter than 1, and if it is 0 there is a :class:`ZeroDirectionWarning`. With more than two
    classes, each is fitted against the rest and the highest score wins.

    The defaults are the paper's, and they lose small classes: every row weighs the same, so a
    rare class may seldom or never be predicted. To classify your own data, use
    :class:`SparseFLAMEClassifierCV`, or at least pass ``class_weight="balanced"``.

    Parameters
    ----------
    theta : float in [0, 1], "adaptive" or "tradeoff"
        "adaptive" is the paper's Algorithm 1. "tradeoff" balances cross-validated error against
        RankComp from DWD on 21 values of theta (:func:`flame.selection.equal_tradeoff`).
    C : float or "auto"
        The steepest slope of the loss. "auto" is :func:`default_C`.
    solver : "auto", "clarabel" or "mosek"
        "auto" is the library's own. The others solve the paper's cone program through cvxpy, far
        more slowly; "mosek" needs a licence.
    adaptive_steps : int or None
        Steps of Algorithm 1. None goes on until theta moves by less than 1e-6, and warns if that
        takes over 1,000 steps.
    penalty : float, optional
        Drop the constraint, and minimise the mean loss plus ``penalty / 2 * |omega|^2``.
    l1_penalty : float
        Add ``l1_penalty * sum(|omega|)`` to the mean loss, which makes weights exactly 0. With
        `penalty` that is the elastic net. :class:`SparseFLAMEClassifierCV` chooses both.
    class_weight : dict or "balanced", optional
        Multiplies the weight of each row by that of its class. A class of weight 0 is left out.
    tol : float
        The relative duality gap that certifies a fit. Short of it, a ``ConvergenceWarning``
        gives the gap.
    max_iter : int
        The most solver steps for one value of theta.
    cv : int, None, splitter or iterable of (train, test)
        For "tradeoff". A number means shuffled stratified folds, no more than the smaller class
        has samples, and None means 5.
    random_state : int, RandomState or None
        Shuffles those folds.

    Attributes
    ----------
    classes_ : ndarray
        The sorted labels. Of two, the second has the positive scores.
    coef_ : ndarray of shape (1, d), or (classes, d)
        The direction omega.
    intercept_ : ndarray of shape (1,), or (classes,)
        The intercept beta.
    alpha_ : ndarray of shape (1, n), or (classes, n)
        The dual weights, each between 0 and ``C_`` times the row's weight. If the loss is
        zero they are the multipliers of the largest-margin problem, up to a factor.
    theta_ : float, or ndarray of shape (classes,)
        The theta used, whether given or chosen by a rule.
    C_ : float, or ndarray of shape (classes,)
        The C used, whether given or computed.
    dual_gap_ : float, or ndarray of shape (classes,)
        The relative duality gap: of the margin if the loss is zero, otherwise of the objective.
    n_iter_ : int, or ndarray of shape (classes,)
        Solver steps, over every theta fitted to the whole data.

    Examples
    --------
    >>> X, y = [[0], [1], [4], [5]], ["a", "a", "b", "b"]
    >>> model = flame.FLAMEClassifier(theta=0.5).fit(X, y)
    >>> model.predict([[2], [3]]).tolist()
    ['a', 'b']
    >>> model.decision_function([[2], [3]]).round(3).tolist()
    [-0.5, 0.5]
    """

    l1_penalty = 0.0  # for the pickles of releases that had none

    def __init__(
        self,
        theta: float | str = "adaptive",
        C: float | str = "auto",
        solver: str = "auto",
        adaptive_steps: int | None = 1,
        *,
        penalty: float | None = None,
        l1_penalty: float = 0.0,
        class_weight: dict[Any, float] | str | None = None,
        tol: float = 1e-8,
        max_iter: int = 3000,
        cv: Any = 5,
        random_state: Any = 0,
    ) -> None:
        self.theta = theta
        self.C = C
        self.solver = solver
        self.adaptive_steps = adaptive_steps
        self.penalty = penalty
        self.l1_penalty = l1_penalty
        self.class_weight = class_weight
        self.tol = tol
        self.max_iter = max_iter
        self.cv = cv
        self.random_state = random_state

    def _options(self) -> FitOptions:
        """The parameters that the solvers need, once they are checked."""
        is_number = not isinstance(self.theta, str) and np.asarray(self.theta).ndim == 0
        if is_number:
            check_thetas(self.theta)
        elif str(self.theta) not in ("adaptive", "tradeoff"):
            raise ValueError(
                f'theta must be in [0, 1], "adaptive" or "tradeoff", got {self.theta!r}.'
            )
        if self.solver not in ("auto", "clarabel", "mosek"):
            raise ValueError(f'solver must be "auto", "clarabel" or "mosek", got {self.solver!r}.')
        if self.adaptive_steps is not None:
            check_count("adaptive_steps", self.adaptive_steps)
        max_iter = check_count("max_iter", self.max_iter)
        l1_penalty = check_positive("l1_penalty", self.l1_penalty, or_zero=True)
        tol = check_positive("tol", self.tol)
        return FitOptions(self.C, self.penalty, self.solver, tol, max_iter, l1_penalty)

    def _separate(self, training: TrainingSet, folds: Folds | None) -> tuple[Any, ...]:
        """The fitted attributes of one class against the rest, at the given or chosen theta."""
        with threads_for(training.data):
            if folds is not None:
                theta, fit = tradeoff_fit(training, folds)
            elif self.theta == "adaptive":
                theta, fit = adaptive_fit(training, self.adaptive_steps)
            else:
                theta = float(self.theta)
                fit = training.solve(theta)
        (coef,), (intercept,) = training.hyperplanes([fit])
        (alpha,) = training.alphas([fit])
        return coef, intercept, alpha, theta, training.C, float(fit.gap), training.steps

    def _folds(
        self,
        X: Any,
        labels: np.ndarray,
        w: np.ndarray,
        groups: ArrayLike | None,
        positives: np.ndarray,
    ) -> Sequence[Folds | None]:
        """The folds for each of the `positives` against the rest. Only "tradeoff" has any."""
        groups = check_groups(groups, len(labels))
        if self.theta != "tradeoff":
            return [None] * len(positives)
        if count := fold_count(self.cv):
            splits = (labels == positive for positive in positives)
            return [tradeoff_folds(count, y, w, groups, self.random_state) for y in splits]
        return [given_folds(self.cv, X, labels, groups)] * len(positives)

    def fit(
        self,
        X: ArrayLike,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        groups: ArrayLike | None = None,
    ) -> Self:
        """Fit the classifier, and return it.

        Parameters
        ----------
        X : array-like or sparse matrix of shape (n, d)
            One sample a row.
        y : array-like of shape (n,)
            The labels, of two or more classes.
        sample_weight : array-like of shape (n,), optional
            A weight of 2 equals a repeated row, and a weight of 0 a removed one.
        groups : array-like of shape (n,), optional
            For "tradeoff": the patient, say, of each row. Its rows stay in one fold.
        """
        options = self._options()
        matrix, labels = check_training_data(X, y, estimator=self)
        w = row_weights(labels, sample_weight, self.class_weight)
        classes = classes_of(labels[w > 0])
        positives = classes[1:] if len(classes) == 2 else classes
        all_folds = self._folds(matrix, labels, w, groups, positives)

        data = DataMatrix(matrix)
        separations = []
        for positive, folds in zip(positives, all_folds, strict=True):
            signs = np.where(labels == positive, 1.0, -1.0)
            separations.append(self._separate(training_set(data, signs, w, options), folds))

        remember_features(self, X)  # only now, so a failed fit changes nothing
        self.classes_ = classes
        coefs, intercepts, alphas, thetas, Cs, gaps, steps = zip(*separations, strict=True)
        self.coef_, self.intercept_, self.alpha_ = map(np.array, (coefs, intercepts, alphas))
        self.theta_, self.C_ = _one_or_all(thetas), _one_or_all(Cs)
        self.dual_gap_, self.n_iter_ = _one_or_all(gaps), _one_or_all(steps)
        is_certified = [gap <= self.tol for gap in gaps]
        warn_if_zero(self.coef_[is_certified])
        return self
