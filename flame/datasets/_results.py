"""Small tables of results that ship with the library."""

from importlib.resources import files

import pandas as pd

NAMES = ("figure5", "figure6", "figure7", "lung")


def load_results(name: str) -> pd.DataFrame:
    """A table of results.

    Parameters
    ----------
    name : "figure5", "figure6", "figure7" or "lung"
        The first three are the values plotted in Qiao and Zhang (2015), under the journal's figure
        numbers, read from the coordinates of its vector drawings. "lung" is this project's own
        rerun of the lung analysis, kept for readers who cannot get the data.
    """
    if name not in NAMES:
        raise ValueError(f"There is no table {name!r}; choose from {', '.join(NAMES)}.")
    with (files("flame.datasets") / "tables" / f"{name}.csv").open() as file:
        return pd.read_csv(file)
