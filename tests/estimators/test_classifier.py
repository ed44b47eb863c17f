import pickle

import numpy as np
import pandas as pd
import pytest
from dask.base import tokenize
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.calibration import CalibratedClassifierCV
from sklearn.datasets import load_wine
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from flame import FLAMEClassifier, FLAMEClassifierCV, SparseFLAMEClassifierCV, flame_path, loss


@pytest.mark.filterwarnings("ignore::flame.ZeroDirectionWarning")
@parametrize_with_checks([FLAMEClassifier(), FLAMEClassifier(0.5)])
def test_scikit_learn_conventions(estimator, check):
    check(estimator)


def test_loss_on_each_piece():
    assert_allclose(loss([-1, 0.5, 0.8, 1, 3], 0.5, C=4), [7, 1, 0.25, 0, 0])
    assert_allclose(loss([[0], [4]], [0, 1]), [[2, 1], [0.25, 0]])


@pytest.mark.parametrize("labels", [("ill", "well"), (True, False), (0.5, 2.5), (7, -3)])
def test_any_two_labels_and_data_frames(gaussian, labels):
    X, y = gaussian(distance=8)
    frame, named = pd.DataFrame(X).add_prefix("g"), pd.Series(np.where(y > 0, *labels))
    model = pickle.loads(pickle.dumps(FLAMEClassifier().fit(frame, named)))
    assert_array_equal(model.predict(frame), named)
    assert list(model.feature_names_in_) == list(frame)
    assert (model.coef_.shape, model.intercept_.shape) == ((1, 10), (1,))


@pytest.mark.parametrize("shape", [(15, 45, 4), (15, 45, 200), (200, 1400, 4)])
def test_path_equals_single_fits(gaussian, shape):
    X, y = gaussian(*shape)
    thetas, named = [1, 0, 0.5, 0.45, 0.5, 0.1, 0.8], np.where(y > 0, "a", "b")
    path = flame_path(X, named, thetas)
    assert_array_equal(path.thetas, thetas)
    for theta, coef, intercept in zip(thetas, path.coefs, path.intercepts, strict=True):
        model = FLAMEClassifier(theta).fit(X, named)
        assert_allclose(coef, model.coef_[0], atol=1e-4)
        assert_allclose(intercept, model.intercept_[0], atol=1e-4)


@pytest.mark.parametrize("shape", [(15, 45, 4), (15, 45, 200), (200, 1400, 4)])
@pytest.mark.parametrize("theta", [0, 0.6, 1, "adaptive"])
def test_a_weight_is_a_number_of_copies(gaussian, shape, theta):
    X, y = gaussian(*shape)
    counts = np.random.default_rng(1).integers(0, 4, len(y))
    weighted = FLAMEClassifier(theta).fit(X, y, sample_weight=counts)
    repeated = FLAMEClassifier(theta).fit(X.repeat(counts, axis=0), y.repeat(counts))
    assert_allclose(weighted.C_, repeated.C_)
    assert_allclose(weighted.decision_function(X), repeated.decision_function(X), atol=1e-4)


@pytest.mark.parametrize("scale", [1e-170, 1e155])
def test_the_units_of_the_weights_do_not_matter(gaussian, scale):
    X, y = gaussian()
    weights = np.random.default_rng(0).uniform(1, 5, len(y))
    plain, scaled = (FLAMEClassifier(0.5).fit(X, y, sample_weight=k * weights) for k in (1, scale))
    assert_allclose(scaled.C_, plain.C_)
    assert_allclose(scaled.coef_, plain.coef_, atol=1e-6)


@pytest.mark.parametrize("estimator", [FLAMEClassifier, FLAMEClassifierCV, SparseFLAMEClassifierCV])
def test_dask_tells_apart_fits_with_the_same_parameters(gaussian, estimator):
    """It knows a dataclass by its fields alone, and would give one fit the other's predictions."""
    X, y = gaussian()
    assert tokenize(estimator().fit(X, y)) != tokenize(estimator().fit(X, -y))


@pytest.mark.parametrize("class_weight", ["balanced", {1: 3}])
def test_class_weights_are_row_weights(gaussian, class_weight):
    X, y = gaussian()
    by_class = FLAMEClassifier(0, class_weight=class_weight).fit(X, y)
    by_row = FLAMEClassifier(0).fit(X, y, sample_weight=np.where(y > 0, 3, 1))
    assert_allclose(by_class.decision_function(X), by_row.decision_function(X), atol=1e-6)
    assert by_class.intercept_ > FLAMEClassifier(0).fit(X, y).intercept_ + 0.1


def test_many_classes_are_one_against_the_rest():
    X, y = load_wine(return_X_y=True)
    X = StandardScaler().fit_transform(X)
    model = FLAMEClassifier().fit(X, y)
    for k in range(3):
        single = FLAMEClassifier().fit(X, y == k)
        assert_allclose(model.decision_function(X)[:, k], single.decision_function(X))
        assert model.theta_[k] == single.theta_
    assert model.score(X, y) > 0.95


def test_search_pipeline_and_calibration(gaussian):
    X, y = gaussian(distance=5)
    pipeline = make_pipeline(StandardScaler(), FLAMEClassifier())
    search = GridSearchCV(pipeline, {"flameclassifier__theta": [0, 1, "adaptive"]}).fit(X, y)
    assert search.best_score_ > 0.9
    chance = CalibratedClassifierCV(pipeline).fit(X, y).predict_proba(X)[:, 1]
    assert chance[y > 0].mean() > 0.5 > chance[y < 0].mean()


def test_a_refit_recomputes_c(gaussian):
    X, y = gaussian()
    model = FLAMEClassifier()
    assert_allclose(model.fit(X, y).C_, 100 * model.fit(10 * X, y).C_)
    assert model.C == "auto"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("theta", v) for v in (-0.1, 1.1, np.nan, "best", None, [0.5], True)],
        *[("C", v) for v in (0, -1, np.inf, np.nan, "big", None)],
        ("solver", "ecos"),
        ("adaptive_steps", 0),
        ("adaptive_steps", 1.5),
        ("penalty", 0),
        ("tol", -1),
        ("max_iter", 0),
        ("class_weight", {1: -1}),
        ("class_weight", "even"),
    ],
)
def test_bad_parameters_are_named(gaussian, name, value):
    with pytest.raises(ValueError, match=name):
        FLAMEClassifier(**{name: value}).fit(*gaussian())


@pytest.mark.parametrize("d", [2, 50])
@pytest.mark.parametrize("fit", [FLAMEClassifier(C=1).fit, lambda X, y: flame_path(X, y, [0])])
def test_bad_data_are_named(gaussian, d, fit):
    X, y = gaussian(d=d)
    for bad_X, bad_y, cause in [
        (np.where(X == X[3, 1], np.nan, X), y, "NaN"),
        (np.where(X == X[3, 1], np.inf, X), y, "infinity"),
        (X * 1e200, y, "too large"),
        (X * 1e-200, y, "too small"),
        (X, np.ones_like(y), "one class"),
        (X, y[1:], "inconsistent numbers of samples"),
    ]:
        with pytest.raises(ValueError, match=cause):
            fit(bad_X, bad_y)


@pytest.mark.parametrize("weight", [-1, np.nan, 0, [1, 2]])
def test_bad_weights_are_named(gaussian, weight):
    with pytest.raises(ValueError, match="sample_weight"):
        FLAMEClassifier().fit(*gaussian(), sample_weight=weight)


def test_a_failed_refit_keeps_the_fitted_model(gaussian):
    X, y = gaussian()
    model = FLAMEClassifier().fit(X, y)
    before = model.predict(X)
    with pytest.raises(ValueError, match="one class"):
        model.fit(X[:, :3], np.ones_like(y))
    assert_array_equal(model.predict(X), before)


def test_a_refit_to_an_array_forgets_the_names_of_a_frame(gaussian):
    X, y = gaussian()
    model = FLAMEClassifier().fit(pd.DataFrame(X).add_prefix("g"), y).fit(X[:, :3], y)
    assert model.n_features_in_ == 3
    assert not hasattr(model, "feature_names_in_")


def test_a_missing_label_is_named(gaussian):
    X, y = gaussian()
    with pytest.raises(ValueError, match="y contains NaN"):
        FLAMEClassifier().fit(X, np.append(y[1:], np.nan))
