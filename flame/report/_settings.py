"""What the reader asks for, checked and converted from the way a command line spells it."""

import ast
import difflib
import json
import os
import re
from collections.abc import Iterable, Mapping, Sized
from contextlib import suppress
from dataclasses import dataclass, field, fields
from numbers import Integral, Number
from typing import Any, Self

TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
NORMALISATIONS = {"": "", "total": "total", "median-of-ratios": "median-of-ratios"}
SYNONYMS = {"none": "", "totals": "total", "median": "median-of-ratios"}
SMALLEST = {"folds": 2, "seed": 0, "resamples": 4, "shuffles": 1}


@dataclass
class Settings:
    """The choices behind a :class:`Report`. They are the parameters of "Your own data".

    Parameters
    ----------
    data_file : path
        The table to read. Empty means scikit-learn's breast cancer data.
    label : str
        The heading of the column of classes.
    labels_file : path
        A second table with the sample names and classes, if `data_file` has none.
    positive : str
        One class to tell from all the others, pooled. Empty keeps every class.
    read_options : dict or JSON text
        Further arguments of :func:`flame.datasets.read_table`.
    standardise : bool
        Whether to give each feature unit variance, within each training set.
    folds : int
        The number of cross-validation folds, if the smallest class can fill them.
    output_dir : path
        The folder that :meth:`Report.save` writes to.
    seed : int
        The root of all the randomness.
    groups : str
        The heading of a column of patients, say, whose rows must stay together.
    log : bool
        Whether to replace each value x by ln(1 + x) first.
    impute : bool
        Whether to fill each missing value with its feature's mean in the training set.
    new_file : path
        A table of samples to classify, whose features are matched by name.
    resamples : int
        The number of random halves of the data that measure a feature's stability.
    shuffles : int
        The number of times that the stability is measured again with shuffled labels.
    normalise : "", "total" or "median-of-ratios"
        How to remove differences in library size from counts, before any logarithm.
    batch : str
        The heading of a column of batches, whose confounding with the classes is shown.
    classes : list of str, or text with commas
        The classes to analyse. Samples of any other are left out. Empty keeps all.
    missing_marks : list of str, or text with commas
        Further spellings of a missing value, such as "<LOD".

    Examples
    --------
    >>> from flame.report import Settings
    >>> settings = Settings("study.csv", standardise="false",
    ...                     read_options='{"ignore": ["date"]}')
    >>> settings.standardise, settings.read_options
    (False, {'ignore': ['date']})
    """

    data_file: str = ""
    label: str = "label"
    labels_file: str = ""
    positive: str = ""
    read_options: dict[str, Any] = field(default_factory=dict)
    standardise: bool = True
    folds: int = 5
    output_dir: str = "flame-results"
    seed: int = 0
    groups: str = ""
    log: bool = False
    impute: bool = False
    new_file: str = ""
    resamples: int = 20
    shuffles: int = 19
    normalise: str = ""
    batch: str = ""
    classes: list[str] = field(default_factory=list)
    missing_marks: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        for name in ("data_file", "labels_file", "new_file", "output_dir"):
            setattr(self, name, os.path.expanduser(_text(getattr(self, name))))
        self.groups, self.batch = _text(self.groups), _text(self.batch)
        self.label, self.positive = str(self.label), str(self.positive).strip()
        for name in ("standardise", "log", "impute"):
            setattr(self, name, _choice(name, getattr(self, name), TRUTH))
        for name, smallest in SMALLEST.items():
            setattr(self, name, _count(name, getattr(self, name), smallest))
        self.normalise = _choice("normalise", self.normalise, NORMALISATIONS | SYNONYMS)
        options = _literal(self.read_options or "{}")
        if not isinstance(options, Mapping):
            example = '{"ignore": ["date"]}'
            raise ValueError(f"`read_options` must be JSON such as {example}, got {options!r}.")
        self.read_options = dict(options)
        # read_table takes these too, and they mean the same there.
        for name in ("classes", "missing_marks"):
            setattr(self, name, _words(name, getattr(self, name), self.read_options.get(name)))
        self.groups = self.groups or str(self.read_options.get("groups") or "")
        self.impute = self.impute or self.read_options.get("missing") == "keep"
        if self.labels_file and not self.data_file:
            raise ValueError("`labels_file` is set, but there is no `data_file` to read.")

    @classmethod
    def from_notebook(cls, variables: Mapping[str, Any]) -> Self:
        """The settings among a notebook's variables. A misspelt papermill parameter is an error.

        Parameters
        ----------
        variables : mapping
            The notebook's ``globals()``.
        """
        known = [setting.name for setting in fields(cls)]
        # papermill adds a cell, which it heads with this comment.
        injected = [cell for cell in variables.get("In", []) if cell.startswith("# Parameters\n")]
        for name in re.findall(r"^(\S+) = ", "".join(injected[-1:]), re.M):
            if name not in known:
                hint = "".join(f" Is it {c!r}?" for c in difflib.get_close_matches(name, known, 1))
                choices = ", ".join(known)
                raise ValueError(f"There is no parameter {name!r}.{hint} There are {choices}.")
        return cls(**{name: variables[name] for name in known if name in variables})


def _text(value: Any) -> str:
    return "" if value is None else str(value)


def _words(name: str, value: Any, fallback: Any) -> list[str]:
    """A list of names, from a list, from its JSON, or from text with commas."""
    if value is None or (isinstance(value, Sized) and not len(value)):
        value = [] if fallback is None else fallback
    if isinstance(parsed := _literal(value), list):
        value = parsed
    if isinstance(value, str | Number):
        return [word.strip() for word in str(value).split(",") if word.strip()]
    if not isinstance(value, Iterable):
        raise ValueError(f"`{name}` must be a list of names, got {value!r}.")
    return [str(word) for word in value]


def _choice(name: str, value: Any, meanings: dict[str, Any]) -> Any:
    if (word := re.sub("[ _]", "-", _text(value).strip().casefold())) not in meanings:
        raise ValueError(f"`{name}` must be one of {list(meanings)}, got {value!r}.")
    return meanings[word]


def _count(name: str, value: Any, smallest: int) -> int:
    if not isinstance(value, Integral) or int(value) < smallest:
        raise ValueError(f"`{name}` must be a whole number, at least {smallest}; got {value!r}.")
    return int(value)


def _literal(text: Any) -> Any:
    """What `text` spells in JSON or in Python; failing that, or if it is no text, itself."""
    for parse in (json.loads, ast.literal_eval):
        with suppress(ValueError, SyntaxError, TypeError):
            return parse(text)
    return text
