"""The steps of a report, each taken once, when it is first needed."""

import io
import json
from collections import defaultdict
from dataclasses import asdict
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import Any

import joblib
import numpy as np
import pandas as pd
import sklearn
from matplotlib.figure import Figure
from sklearn.pipeline import Pipeline
from sklearn.utils.validation import has_fit_parameter

from flame import __version__
from flame.report import _files, _page, _plots, _rules, _tables, _traps, _verdicts
from flame.report._errors import Trial
from flame.report._evidence import Evidence, weigh_evidence
from flame.report._new_samples import read_new_samples
from flame.report._reading import read_samples
from flame.report._resampling import Cells, outer_folds
from flame.report._rules import DENSE, LOGISTIC, RECOMMENDED
from flame.report._samples import listed, with_names
from flame.report._settings import Settings
from flame.report._stability import stability
from flame.report._terminal import kept_warnings, printable, progress, say


class Report:
    """Reads a table, tests :class:`flame.SparseFLAMEClassifierCV` on it, and saves the findings.

    The files are read and checked at once. The rest is computed when it is first asked for.
    Warnings and progress go to standard error, or under papermill to the terminal.

    Parameters
    ----------
    settings : Settings
        What to read, how to prepare it and where to save the results.
    X : data frame or array, optional
        The samples, one a row, in place of ``data_file``.
    y : Series, array or str, optional
        Their classes, or the column of `X` that has them; by default ``label``. A Series is
        matched to `X` by its index.
    groups : Series, array or str, optional
        Likewise, the patients whose rows must stay together.
    batch : Series, array or str, optional
        Likewise, the batches.
    X_new : data frame or array, optional
        Samples to classify, in place of ``new_file``.

    Examples
    --------
    >>> from flame.report import Report, Settings
    >>> report = Report(Settings())
    >>> report.classes.samples.to_dict()
    {'benign': 357, 'malignant': 212}
    >>> report.p_value
    0.001
    """

    def __init__(
        self,
        settings: Settings,
        X: Any = None,
        y: Any = None,
        groups: Any = None,
        batch: Any = None,
        X_new: Any = None,
    ) -> None:
        self.settings = settings
        self._warnings: list[str] = []
        self._rule_warnings: list[str] = []
        roles = ("data_file", "labels_file", "new_file")
        files = {role: Path(getattr(settings, role)) for role in roles if getattr(settings, role)}
        _files.check_destination(Path(settings.output_dir), files.values())
        with kept_warnings(self._warn):
            self._samples = read_samples(settings, X, y, groups, batch)
            self._new = read_new_samples(settings, self._samples, X_new)
        self._inputs = {
            role: {"name": printable(file.name), "sha256": sha256(file.read_bytes()).hexdigest()}
            for role, file in files.items()
        }
        samples = self._samples
        self._folds = outer_folds(samples.y, samples.units, settings.folds, settings.seed)
        self._look_for_traps()

    def _look_for_traps(self) -> None:
        samples, new = self._samples, self._new
        cells = Cells(samples.y, samples.units)
        self._warn(*_traps.twins(samples), *_traps.codes(samples))
        self._warn(*_traps.class_totals(samples, cells, bool(self.settings.normalise)))
        if new and not self.settings.normalise:
            self._warn(*_traps.new_totals(samples, new.X, new.source))
        if self._p_within_batches is not None:
            self._warn(*_traps.confounding(samples, cells, self._p_within_batches))
        if new and (absent := np.isnan(new.X).all(axis=0)).any():
            sizes = np.abs(self.pipeline[RECOMMENDED].coef_) * self._prepared.std(axis=0)
            share = sizes[:, absent].sum() / sizes.sum() if sizes.any() else 0
            self._warn(
                f"{new.source} lacks {listed(np.array(samples.features)[absent])}, filled with "
                f"training means. That takes away {share:.1%} of the rule's weight."
            )

    def _warn(self, *messages: str) -> None:
        for message in messages:
            if message not in self._warnings:
                self._warnings.append(message)
                say(f"Warning: {message}")

    @cached_property
    def _prepared(self) -> np.ndarray:
        """All the samples, prepared together. That uses no label, so labels may be shuffled."""
        return _rules.preparation(self.settings).fit_transform(self._samples.X)

    @cached_property
    def _evidence(self) -> Evidence:
        samples = self._samples
        return weigh_evidence(self._prepared, samples.y, samples.units, self.settings.seed)

    @cached_property
    def _p_within_batches(self) -> float | None:
        samples, seed = self._samples, self.settings.seed
        if samples.batch is None:
            return None
        return weigh_evidence(self._prepared, samples.y, samples.units, seed, samples.batch).p_value

    def _fit(self, X: Any, rows: Any) -> dict[str, Pipeline]:
        """Every rule, fitted to `X`, which holds those `rows`, after one shared preparation."""
        samples, fitted = self._samples, {}
        groups = None if samples.groups is None else samples.units[rows]
        preparation = _rules.preparation(self.settings)
        Z = preparation.fit_transform(X)
        for name, rule in _rules.new_rules(len(self._folds), self.settings.seed).items():
            options = {"groups": groups} if has_fit_parameter(rule, "groups") else {}
            keep = self._warn if name == RECOMMENDED else self._rule_warnings.append
            with kept_warnings(keep, f"The {name} rule: "):
                rule.fit(Z, samples.y[rows], **options)
            fitted[name] = Pipeline([*preparation.steps, (name, rule)])
        return fitted

    @cached_property
    def _fitted(self) -> dict[str, Pipeline]:
        return self._fit(self._samples.table, slice(None))

    @cached_property
    def _trials(self) -> dict[str, Trial]:
        samples, scores = self._samples, defaultdict(list)
        for train, _ in progress(self._folds, "Cross-validating"):
            for name, pipeline in self._fit(samples.X[train], train).items():
                scores[name].append(pipeline.decision_function(samples.X))
        trials = {}
        for name, fold_scores in scores.items():
            trials[name] = Trial(samples.y, samples.units, self._folds, np.array(fold_scores))
            if name != RECOMMENDED:
                self._rule_warnings += _verdicts.unused_classes(name, trials[name])
        self._warn(*_verdicts.doubts(trials[RECOMMENDED], self._evidence))
        return trials

    @property
    def warnings(self) -> list[str]:
        """The warnings about the data and the recommended rule, from the steps taken so far."""
        return list(self._warnings)

    @property
    def classes(self) -> pd.DataFrame:
        """Each class in the file, its size, and the class that it is analysed as."""
        labels = pd.Series(self._samples.y).groupby(self._samples.original)
        return pd.DataFrame({"samples": labels.size(), "analysed as": labels.first()})

    @property
    def p_value(self) -> float:
        """The permutation test of "the classes do not differ", by groups if there are any."""
        return self._evidence.p_value

    @property
    def class_errors(self) -> pd.DataFrame:
        """The recommended rule's held-out error in each class, with a 95% interval."""
        return self._trials[RECOMMENDED].class_errors

    @property
    def confusion(self) -> pd.DataFrame:
        """How often each class in the file (a row) was called each class (a column)."""
        counts = pd.crosstab(self._samples.original, self._trials[RECOMMENDED].predictions)
        counts = counts.reindex(columns=self._samples.classes, fill_value=0)
        return counts.rename_axis(index=None, columns=None)

    @cached_property
    def rules(self) -> pd.DataFrame:
        """Each rule's held-out within-class error, a 95% interval for its true one, and the AUC."""
        names = dict.fromkeys([RECOMMENDED, LOGISTIC, DENSE, *self._trials])
        rows = [(*self._trials[name].interval, self._trials[name].auc) for name in names]
        return pd.DataFrame(rows, list(names), ["error", "low", "high", "AUC"])

    @property
    def summary(self) -> str:
        """Two lines: what was read; and whether the classes differ, and how well the rule does."""
        result = _verdicts.result(self._trials[RECOMMENDED], self._evidence)
        lines = self._samples.description(self.settings), result
        return "\n".join(line.replace("\n", " ") for line in lines)

    @property
    def pipeline(self) -> Pipeline:
        """The preparation and the recommended rule, fitted to all the samples."""
        return self._fitted[RECOMMENDED]

    @cached_property
    def features(self) -> pd.DataFrame:
        """The features by the size of their weight, with their class means and their evidence."""
        dense = self._fitted[DENSE][-1]
        stabilities = stability(self._prepared, self._samples, dense, self.settings)
        return _tables.features(self._samples, self.pipeline, stabilities, self._evidence)

    @cached_property
    def new_predictions(self) -> pd.DataFrame | None:
        """The class, score and probabilities of each new sample, if there are any."""
        if self._new is None:
            return None
        X, classes = with_names(self._new.X, self._samples.features), self._samples.classes
        table = _tables.rule_columns(RECOMMENDED, self.pipeline.decision_function(X), classes)
        for label, values in zip(classes, self.pipeline.predict_proba(X).T, strict=True):
            table[f"probability: {label}"] = values
        return pd.DataFrame({"sample": self._new.names, **table})

    def plot(self, name: str, figure: Figure | None = None) -> Figure:
        """Draw one of the report's plots.

        Parameters
        ----------
        name : "scores", "roc", "features", "tradeoff" or "piling"
            Which plot.
        figure : matplotlib.figure.Figure, optional
            An empty figure to draw on, such as ``plt.figure()``. By default a new one.
        """
        figure, samples = figure or Figure(layout="constrained"), self._samples
        plots = {
            "scores": lambda: _plots.scores(figure, samples, self._trials[RECOMMENDED]),
            "roc": lambda: _plots.roc(figure, samples, self._trials[RECOMMENDED]),
            "features": lambda: _plots.features(figure, samples, self._prepared, self.features),
            "tradeoff": lambda: _plots.tradeoff(figure, samples, self._fitted, self._folds),
            "piling": lambda: _plots.piling(figure, samples, self._fitted, self._trials),
        }
        if name not in plots:
            raise ValueError(f"There is no plot {name!r}. Choose from {', '.join(plots)}.")
        plots[name]()
        return figure

    def save(self) -> list[str]:
        """Replace the last run's files in ``output_dir``, all or none, and return their names."""
        samples = self._samples
        tables = {
            "differing_features.csv": _tables.by_evidence(self.features).query("passes"),
            "predictions.csv": _tables.predictions(samples, self._trials),
            "weights.csv": _tables.weights(samples, self._fitted, self.features),
            "formula.csv": _tables.formula(samples, self.pipeline),
        }
        if self.new_predictions is not None:
            tables["new_predictions.csv"] = self.new_predictions
        self._rule_warnings = list(dict.fromkeys(self._rule_warnings))
        contents = {"report.html": self._page().encode("utf-8", errors="replace")}
        contents |= {name: _files.csv_bytes(table) for name, table in tables.items()}
        pickled = io.BytesIO()
        joblib.dump(self.pipeline, pickled)
        contents["pipeline.joblib"] = pickled.getvalue()
        contents["run.json"] = self._record(contents)
        folder = Path(self.settings.output_dir)
        _files.replace_outputs(folder, contents)
        if self.settings.data_file:
            listing = f"The features that differ are in {folder / 'differing_features.csv'}"
            for line in [*self.summary.split("\n"), listing, f"Open {folder / 'report.html'}"]:
                say(line)
        return list(contents)

    def _page(self) -> str:
        return _page.render(
            self,
            self._samples,
            self._trials[RECOMMENDED],
            p_within_batches=self._p_within_batches,
            rule_warnings=self._rule_warnings,
            inputs=self._inputs.values(),
        )

    def _record(self, contents: dict[str, bytes]) -> bytes:
        record = {
            "inputs": self._inputs,
            "outputs": {name: sha256(data).hexdigest() for name, data in contents.items()},
            "settings": asdict(self.settings),
            "classes": self._samples.classes.tolist(),
            "p_value": self.p_value,
            "warnings": self.warnings,
            "warnings_about_other_rules": self._rule_warnings,
            "versions": {"flame": __version__, "scikit-learn": sklearn.__version__},
        }
        return json.dumps(record, indent=2, default=str).encode("utf-8")
