"""What the report concludes."""

import re

import joblib
import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.metrics import balanced_accuracy_score, roc_auc_score
from sklearn.model_selection import cross_val_predict

from flame import FLAMEClassifierCV
from flame.report import Report, Settings, _page, _rules, _stability


@pytest.mark.parametrize("groups", ["patient", ""])
def test_repeated_patients_cannot_make_noise_look_perfect(report_on, cases, groups):
    report = report_on(cases / "repeated_patients.csv", groups=groups, folds=5)
    assert report.rules.error.min() > 0.2 and report.p_value > 0.05
    assert any("names are repeated" in message for message in report.warnings) == (not groups)


def test_groups_reach_the_inner_folds(report_on, cases, monkeypatch):
    group_sizes = []
    rules = [rule for name, rule in _rules.new_rules(2, 0).items() if name != _rules.LOGISTIC]
    for estimator in set(map(type, rules)):

        def spy(self, X, y, groups, fit=estimator.fit):
            group_sizes.append(set(np.unique(groups, return_counts=True)[1]))
            return fit(self, X, y, groups=groups)

        monkeypatch.setattr(estimator, "fit", spy)
    report_on(cases / "repeated_patients.csv", groups="patient").save()
    assert group_sizes == [{3}] * 3 * len(rules)  # on two folds and on all the rows


@pytest.mark.parametrize(
    "file, stray", [("unknown_in_chapter.csv", "[Not Available]"), ("stray_label.csv", "sick.")]
)
def test_pooled_classes_are_shown(report_on, cases, file, stray):
    report = report_on(cases / file, positive="sick")
    count = (pd.read_csv(cases / file).label == stray).sum()
    assert report.classes.loc[stray].tolist() == [count, "not sick"]
    assert report.confusion.loc[stray].sum() == count
    assert f"“{stray}” ({count})" in report.summary
    assert any(f"“{stray}” ({count})" in message for message in report.warnings)


@pytest.mark.parametrize(
    "file, settings, message",
    [
        ("all_constant.csv", {}, "No feature varies"),
        ("stray_label.csv", {}, r"“sick\.” \(1\).*`positive`"),
        ("stray_label.csv", {"positive": "ill"}, "one of the classes: “sick”"),
        ("stray_label.csv", {"positive": "sick", "log": True}, "negative values"),
        ("stray_label.csv", {"read_options": {"ignor": []}}, "cannot hold.*ignor"),
    ],
)
def test_refusals_name_their_cause(report_on, cases, file, settings, message):
    with pytest.raises(ValueError, match=message):
        report_on(cases / file, **settings)


def test_the_collapse_of_other_rules_is_told_beside_them(tmp_path):
    X = np.random.default_rng(0).normal(8, 2, (60, 4000))
    X[:12, :100] += 3
    settings = Settings(folds=2, resamples=4, shuffles=1, output_dir=tmp_path)
    report = Report(settings, X=X, y=["case"] * 12 + ["ctrl"] * 48)
    report.save()
    assert report.rules.index[:2].tolist() == ["recommended", "logistic regression"]
    assert report.rules.error["recommended"] < 0.1
    assert report.rules.error["SVM"] == 0.5 and report.rules.AUC["SVM"] > 0.95
    assert report.warnings == []
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.index("No held-out sample is called “case” by the SVM") > page.index("Other rules")


def test_all_preparation_is_inside_the_folds(report_on, study):
    study.iloc[::5, 1] = np.nan
    with pytest.raises(ValueError, match="missing values.*“g1”.*`impute`"):
        report_on(study)
    report = report_on(study, log=True, impute=True, normalise="median-of-ratios")
    X, y = study.drop(columns="label"), study.label.to_numpy(str)
    scores = cross_val_predict(
        clone(report.pipeline), X, y, cv=report._folds, method="decision_function"
    )
    assert report._trials["recommended"].scores == pytest.approx(scores, abs=1e-5)


def test_errors_agree_with_scikit_learn_and_noise_gets_a_warning(report_on, study):
    report = report_on(study.iloc[:, 3:])
    scores, is_well = report._trials["recommended"].scores, study.label == "well"
    error, low, high, auc = report.rules.loc["recommended"]
    assert error == pytest.approx(1 - balanced_accuracy_score(is_well, scores > 0))
    assert auc == pytest.approx(roc_auc_score(is_well, scores))
    assert low < error < high
    assert "\nNo evidence that the classes differ" in report.summary
    assert any("not clearly better than guessing" in message for message in report.warnings)


def test_a_table_has_only_its_own_headings():
    counts = pd.crosstab(np.array(["a", "b"]), np.array(["ill", "well"]))
    assert re.findall("<th>(.*)</th>", _page.table(counts, "Batch")) == ["Batch", "ill", "well"]


def test_five_pairs_are_told_that_they_are_too_few():
    y = np.tile([0, 1], 5)
    X = np.random.default_rng(0).normal(size=(10, 5)) + 10 * y[:, None]
    report = Report(Settings(folds=2), X=X, y=y, groups=np.repeat(np.arange(5), 2))
    assert "No evidence" in report.summary and "too few" in report.warnings[0]


def test_names_full_of_formulas_are_plotted_and_saved_as_text(report_on, gaussian, tmp_path):
    X, y = gaussian(8, 16, 6, distance=12)
    frame = pd.DataFrame(X, [f"=S{k}" for k in range(24)], ["=1+1", "@cmd", "-x", "$a^$", "g", "h"])
    report = report_on(frame.assign(label=np.where(y > 0, "+ve", "-$^$")))
    report.save()
    for name in ("tradeoff", "piling"):  # the page has drawn the others
        report.plot(name).draw_without_rendering()
    predictions = pd.read_csv(tmp_path / "out" / "predictions.csv")
    weights = pd.read_csv(tmp_path / "out" / "weights.csv")
    assert list(predictions["sample"]) == [f"'=S{k}" for k in range(24)]
    assert list(predictions["SVM prediction"]) == ["'+ve"] * 8 + ["'-$^$"] * 16
    assert {"'=1+1", "'@cmd", "'-x", "g"} <= set(weights.feature)
    assert weights.DWD.lt(0).all()  # numbers stay numbers


def test_a_class_that_is_lost_is_named(report_on, study):
    study.loc["s20":, "label"] = "rare"
    report = report_on(study)
    assert "\nThe classes differ" in report.summary
    (warning,) = [message for message in report.warnings if "guessing" in message]
    assert "“rare”" in warning and "“ill”" not in warning


def test_only_real_features_pass_and_beat_the_shuffles(report_on, study):
    features = report_on(study, resamples=12, shuffles=9).features
    assert set(features.feature[features["beats shuffles"]]) == {"g0", "g1", "g2"}
    assert set(features.feature[features.passes]) == {"g0", "g1", "g2"}
    assert features["points to"][:3].tolist() == ["ill"] * 3
    assert features.weight.abs().is_monotonic_decreasing


def test_correlated_features_show_their_own_evidence_and_all_are_listed(report_on, cases, tmp_path):
    report = report_on(cases / "correlated.csv")
    report.save()
    features = report.features.set_index("feature")
    means = pd.read_csv(cases / "correlated.csv").groupby("label").mean()
    assert features["mean: ill"].to_dict() == pytest.approx(means.loc["ill"].to_dict())
    assert set(features["higher in"]) == {"ill"}
    saved = pd.read_csv(tmp_path / "out" / "differing_features.csv")
    assert set(saved.feature) == set(features.index[features.FDR <= 0.05])
    assert len(saved) > 15 and saved.FDR.is_monotonic_increasing
    assert f"rate of 5%: {len(saved)} of {len(features)}." in report.summary
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    listing = page[page.index("Which features differ") : page.index("Other rules")]
    assert all(f"<td>{name}</td>" in listing for name in saved.feature)


@pytest.mark.parametrize("method", ["total", "median-of-ratios"])
def test_the_formula_and_the_saved_pipeline_normalise(report_on, study, tmp_path, method):
    X = study.drop(columns="label")
    report_on(study, 3 * X, normalise=method, log=True).save()
    formula = pd.read_csv(tmp_path / "out" / "formula.csv", index_col="feature")
    coefficients, reference = formula["coefficient: well"], formula.reference[X.columns]
    size = X.sum(axis=1) / reference.sum() if method == "total" else (X / reference).median(axis=1)
    by_hand = np.log1p(X.div(size, axis=0)) @ coefficients[X.columns] + coefficients.iloc[0]
    pipeline = joblib.load(tmp_path / "out" / "pipeline.joblib")
    new = pd.read_csv(tmp_path / "out" / "new_predictions.csv")
    assert new["recommended score"].tolist() == pytest.approx(by_hand.tolist())
    assert new.filter(like="probability").to_numpy() == pytest.approx(pipeline.predict_proba(X))


def test_several_classes_are_all_analysed(report_on, study, tmp_path):
    study.iloc[16:, 3:6] += 4
    study["label"] = np.repeat([1, 2, 3], 8)
    report = report_on(study)
    report.save()
    assert report.class_errors.samples.to_dict() == {1: 8, 2: 8, 3: 8}
    assert report.rules.error["recommended"] < 0.2
    saved = pd.read_csv(tmp_path / "out" / "predictions.csv")
    highest = saved.filter(like="recommended score").to_numpy().argmax(axis=1)
    assert (saved["recommended prediction"] == highest + 1).all()


def test_resampling_refits_the_recommended_direction(gaussian):
    X, y = gaussian(6, 14, 50)
    rule = FLAMEClassifierCV().fit(X, y)
    axes, coordinates = np.linalg.qr((X - X.mean(axis=0)).T)
    refitted = _stability.directions(coordinates.T, y, rule) @ axes.T
    assert refitted == pytest.approx(rule.coef_, abs=1e-4)


def test_no_alon_gene_beats_the_shuffles_when_the_labels_are_shuffled(real_data, report_on):
    alon = real_data("alon")
    table = pd.DataFrame(alon.data).add_prefix("g").rename_axis("sample")
    table["label"] = np.random.default_rng(0).permutation(alon.target)
    features = report_on(table, resamples=10, shuffles=19).features
    assert not features["beats shuffles"].any() and not features.passes.any()
