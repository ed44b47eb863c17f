"""From the reader's files to samples that can be analysed, or to the reason why not."""

import inspect
import re
from typing import Any

import numpy as np
from sklearn.datasets import load_breast_cancer
from sklearn.utils import Bunch

from flame._fitting.folds import units_per_class
from flame._reader.layout import Request
from flame._reader.table import read, read_table
from flame._reader.words import warn
from flame.report._frames import read_frame
from flame.report._samples import Samples, counted, listed
from flame.report._settings import Settings
from flame.report._terminal import printable

SMALLEST_CLASS = 4  # so that half of a class can still be split again


def read_samples(
    settings: Settings, X: Any = None, y: Any = None, groups: Any = None, batch: Any = None
) -> Samples:
    """The labelled samples of `X` or of ``data_file``, pooled and grouped as the settings ask."""
    try:
        source, table = _read(settings, X, {"label": y, "groups": groups, "batch": batch})
    except ValueError as error:
        if re.search(r" (ignore|unlabelled|\w*sheet|id_column|decimal|encoding)=", str(error)):
            error.add_note("In a report, give such an option of read_table in `read_options`.")
        raise
    original, names = table.target, np.asarray(table.sample_names)
    y, focus = _pooled(original, settings.positive)
    groups = _groups_by_name(names, y, table) if table.groups is None else table.groups
    columns = (table.feature_names, table.id_columns, table.batch, table.annotations)
    samples = Samples(source, table.data, y, original, focus, groups, names, *columns)
    _check_classes(samples)
    check_values(samples.X, names, samples.features, source, settings)
    if not np.any(np.fmax.reduce(samples.X) > np.fmin.reduce(samples.X)):
        raise ValueError(f"No feature varies in {source}, so nothing can tell the classes apart.")
    return samples


def request_for(settings: Settings) -> Request:
    """The settings as the reader's options."""
    known = list(inspect.signature(read_table).parameters)[3:]  # after the files and the label
    if unknown := [name for name in settings.read_options if name not in known]:
        raise ValueError(f"`read_options` cannot hold {unknown}. It takes {', '.join(known)}.")
    # Where the caller has not decided, check_values explains missing values in the report's terms.
    options = {"missing": "keep", **settings.read_options}
    for name in ("labels_file", "groups", "batch", "classes", "missing_marks"):
        options[name] = getattr(settings, name) or None
    if settings.impute:
        options["missing"] = "keep"
    return Request(settings.data_file, settings.label, **options)


def _read(settings: Settings, X: Any, vectors: dict[str, Any]) -> tuple[str, Bunch]:
    request = request_for(settings)
    if X is not None:
        if settings.data_file:
            raise ValueError("Give the samples in `X` or in `data_file`, not in both.")
        return "the data frame", read_frame(X, vectors, request)
    if any(vector is not None for vector in vectors.values()):
        raise ValueError("`y`, `groups` and `batch` go with `X`. For a file, use the settings.")
    if settings.data_file:
        return printable(request.path.name), read(request)
    for name in ("groups", "batch", "read_options"):
        if getattr(settings, name):
            raise ValueError(f"`{name}` is set, but there is no `data_file` to read.")
    X, codes = load_breast_cancer(return_X_y=True, as_frame=True)
    X.index += 1
    labels = np.where(codes, "benign", "malignant")
    return "the Wisconsin breast cancer data", read_frame(X, {"label": labels}, request)


def _pooled(labels: np.ndarray, positive: str) -> tuple[np.ndarray, Any]:
    """The classes to analyse, and the one to find: `positive`, or else the smallest."""
    classes, sizes = np.unique(labels, return_counts=True)
    if not positive:
        return labels, classes[sizes.argmin()]
    exact = [label for label in classes if str(label) == positive]
    matches = exact or [label for label in classes if str(label).casefold() == positive.casefold()]
    if len(matches) != 1:
        raise ValueError(f"Set the parameter `positive` to one of the classes: {counted(labels)}.")
    is_positive, name = labels == matches[0], str(matches[0])
    if len(classes) > 2:
        warn(
            f"“not {name}” pools these classes: {counted(labels[~is_positive])}. If one of them "
            "is a misspelling or means “unknown”, mend it or leave its samples out.",
        )
    return np.where(is_positive, name, f"not {name}"), name


def _groups_by_name(names: np.ndarray, y: np.ndarray, table: Bunch) -> np.ndarray | None:
    """Without `groups`, rows that share a name are taken to share a patient."""
    distinct, units, counts = np.unique(names, return_inverse=True, return_counts=True)
    advice = "Name the column of patients in the parameter `groups`."
    flattery = "rows of one patient on both sides of a split make the errors far too low"
    if counts.max() == 1:
        repeating = [
            h for h in table.id_columns if len(set(table.annotations.get(h, names))) < len(y)
        ]
        if headings := dict.fromkeys([*table.possible_groups, *repeating]):
            warn(f"The names in {listed(headings)} are repeated, and {flattery}. {advice}")
        return None
    can_split = min(units_per_class(y, units).values()) >= SMALLEST_CLASS
    outcome = "Rows with one name were kept in one fold"
    if not can_split:
        outcome = "There are too few names to keep each in one fold"
    repeated = listed(distinct[counts > 1][:3])
    warn(f"Sample names are repeated, such as {repeated}, and {flattery}. {outcome}. {advice}")
    return names if can_split else None


def _check_classes(samples: Samples) -> None:
    sizes = units_per_class(samples.y, samples.units)
    if len(sizes) < 2 or min(sizes.values()) < SMALLEST_CLASS:
        unit = "samples" if samples.groups is None else "groups"
        smallest_first = sorted(sizes, key=sizes.__getitem__)
        found = listed((f"“{label}” ({sizes[label]})" for label in smallest_first), quote=False)
        advice = " Mend any stray label, or choose among them with `classes` or `positive`."
        raise ValueError(
            f"Two or more classes of at least {SMALLEST_CLASS} {unit} each are needed, "
            f"but {samples.source} has {found}.{advice * (len(sizes) > 2)}"
        )


def check_values(
    X: np.ndarray, names: np.ndarray, features: list[str], source: str, settings: Settings
) -> None:
    """Refuse the values that the preparation cannot take, and name the samples with few values."""

    def place(is_bad: np.ndarray) -> str:
        row, column = np.argwhere(is_bad)[0]
        return f"the first in feature “{features[column]}” of sample “{names[row]}”"

    if not settings.impute and (is_missing := np.isnan(X)).any():
        raise ValueError(
            f"{source} has missing values ({is_missing.sum():,}), {place(is_missing)}. "
            "Set `impute` to fill them in."
        )
    if (settings.log or settings.normalise) and (is_negative := X < 0).any():
        raise ValueError(
            f"`{'log' if settings.log else 'normalise'}` is set, but {source} has negative values, "
            f"{place(is_negative)}. Are they logarithms already?"
        )
    if settings.normalise and (has_none := np.nansum(X, axis=1) == 0).any():
        warn(f"The samples {listed(names[has_none])} have no counts at all. Leave them out.")
    if (is_empty := np.isnan(X).mean(axis=1) > 0.5).any():
        warn(
            f"In {source}, most values of the samples {listed(names[is_empty])} are missing. "
            "Their predictions rest mostly on the means that fill the gaps."
        )
