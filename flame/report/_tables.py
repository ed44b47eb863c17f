"""The report's tables, most of which are saved as CSV files."""

import numpy as np
import pandas as pd
from sklearn.pipeline import Pipeline

from flame._estimators.linear import predicted
from flame.report._errors import Trial
from flame.report._evidence import LEVEL, Evidence
from flame.report._rules import DENSE, LOGISTIC, RECOMMENDED
from flame.report._samples import Samples


def columns(heading: str, values: np.ndarray, classes: np.ndarray) -> dict[str, np.ndarray]:
    """One column for two classes, and otherwise one for each class."""
    if len(classes) == 2:
        return {heading: values.ravel()}
    return {f"{heading}: {label}": values[:, k] for k, label in enumerate(classes)}


def rule_columns(name: str, scores: np.ndarray, classes: np.ndarray) -> dict[str, np.ndarray]:
    """One rule's predictions and scores."""
    predictions = {f"{name} prediction": predicted(scores, classes)}
    return predictions | columns(f"{name} score", scores, classes)


def predictions(samples: Samples, trials: dict[str, Trial]) -> pd.DataFrame:
    """Each sample's held-out results, and the fold that held it out."""
    table = {"sample": samples.names, "label": samples.y}
    for name, trial in trials.items():
        table |= rule_columns(name, trial.scores, samples.classes)
    table |= {"fold": trials[RECOMMENDED].fold_of_row + 1, "original label": samples.original}
    if samples.groups is not None:
        table["group"] = samples.groups
    return _released_first(pd.DataFrame(table))


def features(
    samples: Samples, pipeline: Pipeline, stability: tuple[np.ndarray, float], evidence: Evidence
) -> pd.DataFrame:
    """The features by the size of their weight, then by evidence, indexed by their places."""
    rule = pipeline[RECOMMENDED]
    strongest = np.abs(rule.coef_).argmax(axis=0)  # the class for which each feature weighs most
    weight = rule.coef_[strongest, np.arange(len(strongest))]
    labels = rule.classes_.astype(str)
    if len(labels) == 2:
        points_to = labels[(weight > 0).astype(int)]
    else:
        points_to = np.char.add(np.where(weight > 0, "", "not "), labels[strongest])
    table = pd.DataFrame({"feature": samples.features, "weight": weight})
    table["points to"] = np.where(weight == 0, "", points_to)
    table["stability"], table["shuffled stability"] = stability
    table["beats shuffles"] = table.stability > table["shuffled stability"]

    values = samples.table
    if "normalise" in pipeline.named_steps:
        values = pipeline["normalise"].transform(values)
    means = pd.DataFrame(np.asarray(values), copy=False).groupby(samples.y).mean().T
    table[[f"mean: {label}" for label in labels]] = means.to_numpy()
    highest = labels[means.fillna(-np.inf).to_numpy().argmax(axis=1)]
    table["higher in"] = np.where(means.max(axis=1) > means.min(axis=1), highest, "")
    table["variance explained"] = evidence.explained
    table["p-value"], table["FDR"] = evidence.p_values, evidence.fdr
    table["passes"] = evidence.fdr <= LEVEL
    return table.iloc[np.lexsort((-evidence.explained, -np.abs(weight)))]


def by_evidence(ranked: pd.DataFrame) -> pd.DataFrame:
    """The features, with the strongest evidence first, and without the columns on stability."""
    table = ranked.sort_values(
        ["FDR", "p-value", "variance explained"], ascending=[True, True, False]
    )
    return table[["feature", *table.loc[:, "beats shuffles":].columns[1:], "weight"]]


def weights(samples: Samples, fitted: dict[str, Pipeline], ranked: pd.DataFrame) -> pd.DataFrame:
    """Each feature's weights after preparation, in the recommended rule's order."""
    table = {"feature": np.array(samples.features, dtype=object)}
    for name, pipeline in fitted.items():
        table |= columns(name, pipeline[name].coef_.T, samples.classes)
    evidence = ranked.drop(columns=["feature", "weight"])
    return _released_first(pd.DataFrame(table).loc[ranked.index].join(evidence))


def _released_first(table: pd.DataFrame) -> pd.DataFrame:
    """Programs may count columns, so those of version 0.2's rules keep their places."""
    return table[sorted(table, key=lambda heading: heading.startswith((LOGISTIC, DENSE)))]


def formula(samples: Samples, pipeline: Pipeline) -> pd.DataFrame:
    """The pipeline as an intercept and one coefficient a feature, with the scaling folded in."""
    scaler, rule = pipeline["scale"], pipeline[RECOMMENDED]
    coefficients = rule.coef_ if scaler.scale_ is None else rule.coef_ / scaler.scale_
    intercepts = rule.intercept_ - coefficients @ scaler.mean_
    table = pd.DataFrame({"feature": ["(intercept)", *samples.features]})
    value = "x / size" if "normalise" in pipeline.named_steps else "x"
    table["value to use"] = f"ln(1 + {value})" if "log" in pipeline.named_steps else value
    table.loc[0, "value to use"] = "1"
    if "impute" in pipeline.named_steps:
        table["value if missing"] = [1.0, *pipeline["impute"].statistics_]
    scored_classes = rule.classes_[-len(intercepts) :]
    for label, intercept, row in zip(scored_classes, intercepts, coefficients, strict=True):
        table[f"coefficient: {label}"] = [intercept, *row]
    if "normalise" in pipeline.named_steps:
        table["reference"] = [0.0, *pipeline["normalise"].reference_]
    return table
