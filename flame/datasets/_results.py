"""Small tables of results that ship with the library."""

from importlib.resources import files

import pandas as pd

NAMES = ("figure5", "figure6", "figure7", "lung", "lung_coverage", "lung_uncertainty", "rivals")


def load_results(name: str) -> pd.DataFrame:
    """A new copy of a table of results, as a data frame.

    Parameters
    ----------
    name : "figure5", "figure6", "figure7", "lung", "lung_coverage", "lung_uncertainty" or "rivals"
        The first three are the values plotted in Qiao and Zhang (2015), under the journal's figure
        numbers, read from the coordinates of its vector drawings. The others are this project's
        own, kept for readers who cannot get the data: "lung" is its rerun of the lung analysis,
        "lung_uncertainty" the standard errors of that rerun over patients, "lung_coverage" a test
        of them on simulated studies, and "rivals" its comparison of classifiers on ten
        microarray studies.

    Examples
    --------
    >>> flame.datasets.load_results("rivals").name.nunique()
    10
    """
    if name not in NAMES:
        raise ValueError(f"There is no table {name!r}; choose from {', '.join(NAMES)}.")
    return read_stored(name)


def read_stored(name: str) -> pd.DataFrame:
    """Any of the tables that ship with the library."""
    with (files("flame.datasets") / "tables" / f"{name}.csv").open(encoding="utf-8") as file:
        return pd.read_csv(file)
