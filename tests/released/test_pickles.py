"""What users stored with a release still opens. `0.1.0/fits.pickle` was made at commit 12ec5b9."""

import copy
import pickle
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone

import flame
from flame import FlamePath, flame_path
from flame._estimators import pickles
from flame.selection import CrossValidation
from tools.release import estimators

HERE = Path(__file__).parent
ACCURACY = 1e-4  # the root of the duality gap


@pytest.fixture
def stored():
    return pickle.loads((HERE / "0.1.0" / "fits.pickle").read_bytes())


@pytest.fixture(params=sorted(HERE.glob("*/fits.pickle")), ids=lambda file: file.parent.name)
def release(request):
    return pickle.loads(request.param.read_bytes())


def test_each_stored_classifier_predicts(release):
    assert len(release["models"]) >= 4
    for name, entry in release["models"].items():
        model = entry["model"]
        assert type(model) in estimators()
        assert_allclose(model.decision_function(release["X"]), entry["scores"], err_msg=name)
        assert_array_equal(model.predict(release["X"]), entry["predictions"], err_msg=name)


@pytest.mark.parametrize("prepare", [copy.copy, clone])
def test_each_stored_classifier_refits_to_the_same_rule(release, prepare):
    for name, entry in release["models"].items():
        refitted = prepare(entry["model"]).fit(release["X"], entry["y"])
        for attribute in {"theta_", "coef_", "intercept_"} & set(dir(entry["model"])):
            new, old = getattr(refitted, attribute), getattr(entry["model"], attribute)
            assert_allclose(new, old, atol=ACCURACY, err_msg=f"{name}: {attribute}")


def test_feature_names_and_unfitted_models_survive(stored):
    with pytest.raises(ValueError, match="feature names"):
        stored["named"].predict(pd.DataFrame(stored["X"], columns=list("uvwxyz")))
    assert stored["unfitted"].fit(stored["X"], stored["y"]).theta_ == 0.25


def test_a_stored_path_is_whole(stored):
    path = stored["path"]
    again = flame_path(stored["X"], stored["y"], path.thetas, path.C)
    assert type(path) is FlamePath
    assert vars(path).keys() == vars(again).keys()
    assert_allclose(path.coefs, again.coefs, atol=ACCURACY)
    assert_allclose(path.intercepts, again.intercepts, atol=ACCURACY)
    assert type(stored["cross validation"]) is CrossValidation


def test_a_cross_validation_is_found_where_release_0_2_0_had_it():
    assert pickle.loads(b"cflame._fitting.cross_validation\nCrossValidation\n.") is CrossValidation


@pytest.mark.parametrize("key", ["named", "path"])
def test_a_new_pickle_is_stamped(stored, key, monkeypatch):
    assert stored[key].__getstate__()["_flame_version"] == flame.__version__
    copied = pickle.loads(pickle.dumps(stored[key]))
    assert vars(copied).keys() == vars(stored[key]).keys()

    with monkeypatch.context() as later:
        later.setattr(pickles, "__version__", "99.0.0")
        from_the_future = pickle.dumps(stored[key])
    with pytest.warns(UserWarning, match="saved by flame 99.0.0"):
        pickle.loads(from_the_future)


def test_an_older_tuned_classifier_explains_that_probabilities_need_a_refit():
    stored = pickle.loads((HERE / "0.2.0" / "fits.pickle").read_bytes())
    models = [entry["model"] for entry in stored["models"].values()]
    model = next(model for model in models if type(model) is flame.FLAMEClassifierCV)
    with pytest.raises(ValueError, match="For probabilities, fit it again"):
        model.predict_proba(stored["X"])


@pytest.mark.parametrize("version", ["0.3.0rc1", "0.3.0.dev2", "0.3.0+g12ab", "0.3"])
def test_a_version_with_a_suffix_opens(stored, version, monkeypatch):
    monkeypatch.setattr(pickles, "__version__", version)
    assert_array_equal(pickle.loads(pickle.dumps(stored["named"])).coef_, stored["named"].coef_)
