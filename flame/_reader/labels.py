"""From cells to class labels and groups. Each cell is indexed by its place in the file."""

import re
import unicodedata
from collections import Counter
from itertools import compress

import numpy as np
import pandas as pd
from sklearn.utils import Bunch

from flame._reader.layout import Metadata, Request
from flame._reader.names import positions
from flame._reader.words import MISSING, PATIENT_HEADING, PLACEHOLDER, caseless, excerpt, warn

NO_LABEL = MISSING - {"-"}  # "+" and "-" are labels
WHOLE_NUMBER = re.compile(r"([+-]?(?:0|[1-9]\d{0,14}))(?:[.,]0)?")


def describe(
    sources: list[Metadata], names: list[str], request: Request
) -> tuple[np.ndarray, Bunch]:
    """Which samples to keep, and what the first source that knows says of them."""
    is_kept = np.ones(len(names), dtype=bool)
    table = Bunch(target=None, groups=None, batch=None)
    if request.label is not None:
        labels, source = _find(sources, request.label, "label"), sources[0].name
        is_kept = _labelled(labels, names, request, source)
        is_kept[is_kept] = _of_classes(labels[is_kept].tolist(), request, source)
        table.target = _to_labels(labels[is_kept].tolist(), request.label_case == "keep", source)
    for option in ("groups", "batch"):
        if (heading := getattr(request, option)) is not None:
            table[option] = _to_groups(_find(sources, heading, option)[is_kept])
    columns = [column for source in sources for column in source.columns]
    others = [c[is_kept] for c in columns if caseless(c.name) != caseless(request.label or "")]
    table.annotations = {column.name: column.to_numpy(str) for column in others}
    table.possible_groups = [column.name for column in others if _repeats_patients(column)]
    return is_kept, table


def _find(sources: list[Metadata], heading: str, option: str) -> pd.Series:
    for metadata in sources:
        if (column := metadata.find(heading)) is not None:
            return column
    source, headings = sources[0].name, [column.name for column in sources[0].columns]
    choices = f" It has {excerpt(headings, 40)}." if headings else ""
    message = f"{source} has no column, row or characteristic {heading!r} for {option}=.{choices}"
    raise ValueError(message + " Labels in another file need labels_file=." * (option == "label"))


def _labelled(labels: pd.Series, names: list[str], request: Request, source: str) -> np.ndarray:
    """Which samples have a label. One without is an error, unless it is to be dropped."""
    drop, classes = request.unlabelled == "drop", set(map(caseless, request.classes))
    words = [caseless(cell) for cell in labels]
    is_missing = np.isin(words, list(NO_LABEL - classes))
    is_placeholder = np.array([bool(PLACEHOLDER.fullmatch(word)) for word in words])
    if drop:
        is_missing |= is_placeholder & ~np.isin(words, list(classes))
    if is_missing.all():
        raise ValueError(f"{labels.index[0]}: the label is missing, as it is for every sample.")
    lacking = excerpt(compress(names, is_missing))
    if is_missing.any() and not drop:
        raise ValueError(
            f"{labels.index[is_missing][0]}: the label is missing. The samples {lacking} have no "
            f"label. {_advice(labels, is_missing)}"
        )
    if is_missing.any():
        count = f"{is_missing.sum()} of {len(names)} samples"
        warn(f"{source}: left out {count}, which have no label: {lacking}.")
    elif is_placeholder.any() and not classes:
        warn(
            f"{labels.index[is_placeholder][0]}: {labels[is_placeholder].iloc[0]!r} is read as a "
            'class. Pass unlabelled="drop" to leave such samples out.'
        )
    return ~is_missing


def _advice(labels: pd.Series, is_missing: np.ndarray) -> str:
    marks, given = set(labels[is_missing]), labels[~is_missing]
    advice = 'Pass unlabelled="drop" to leave them out, or name them in ignore=.'
    if marks == {""} and given.is_unique and len(given) <= len(labels) / 2:
        return "Each class is written only once, as in merged cells. Write it for every sample."
    if "" not in marks:
        advice += f" If {min(marks)!r} is a class, pass classes={excerpt(labels.unique(), 40)}."
    return advice


def _of_classes(cells: list[str], request: Request, source: str) -> np.ndarray:
    """Which labels are among those that `classes` asks for, if it asks for any."""

    def key(label: str) -> str:
        label = whole[1] if (whole := WHOLE_NUMBER.fullmatch(label)) else _tidy(label)
        return label if request.label_case == "keep" else caseless(label)

    found = [key(cell) for cell in cells]
    if absent := [name for name in request.classes if key(name) not in found]:
        raise ValueError(
            f"{source} has no sample of the classes {excerpt(absent)}. "
            f"Its classes are {excerpt(dict.fromkeys(cells), 40)}."
        )
    return np.isin(found, [key(name) for name in request.classes] or found)


def _tidy(label: str) -> str:
    return unicodedata.normalize("NFC", " ".join(label.split()))


def _to_labels(cells: list[str], keep_case: bool, source: str) -> np.ndarray:
    """Integers if they all are. Otherwise text, each label in its commonest spelling."""
    whole = [match[1] for cell in cells if (match := WHOLE_NUMBER.fullmatch(cell))]
    if len(whole) == len(cells):
        return np.array([int(number) for number in whole])
    cells = [_tidy(cell) for cell in cells]
    if keep_case:
        return np.array(cells)
    spellings = Counter(cells)
    commonest = {caseless(text): text for text, _ in reversed(spellings.most_common())}
    read_as = {text: commonest[caseless(text)] for text in spellings}
    if merged := [f"{text!r} as {label!r}" for text, label in read_as.items() if text != label]:
        warn(
            f"{source}: letter case is ignored; read {', '.join(merged)}. "
            'Pass label_case="keep" to tell them apart.'
        )
    return np.array([read_as[cell] for cell in cells])


def _to_groups(groups: pd.Series) -> np.ndarray:
    """Each sample's group or batch, as text."""
    for place, cell in groups.items():
        if caseless(cell) in MISSING or PLACEHOLDER.fullmatch(cell):
            raise ValueError(f"{place} is missing. Fill it in, or name the sample in ignore=.")
    distinct = groups.unique()
    spellings = positions(caseless(cell).removesuffix(".0") for cell in distinct)
    if alike := [distinct[k] for found in spellings.values() if len(found) > 1 for k in found]:
        warn(
            f"The groups {excerpt(alike)} in {groups.name!r} were kept apart. "
            "If some are one patient, spell them alike."
        )
    return np.array(groups.tolist())


def _repeats_patients(column: pd.Series) -> bool:
    known = [cell for cell in column if caseless(cell) not in MISSING]
    return bool(PATIENT_HEADING.fullmatch(caseless(column.name))) and len(set(known)) < len(known)
