"""Repeat an experiment over a grid of settings, in parallel and reproducibly."""

from collections.abc import Callable, Iterable, Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed, wrap_non_picklable_objects
from joblib.parallel import get_active_backend
from numpy.typing import ArrayLike
from tqdm import tqdm

from flame._machine.threads import single_thread

__all__ = ["jackknife_error", "run"]


def _repetition(
    experiment: Callable[..., Any], setting: dict[str, Any], seed: int, key: tuple[int, int]
) -> list[dict[str, Any]]:
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))
    with single_thread():
        rows = experiment(rng, **setting)
        if isinstance(rows, pd.DataFrame):
            rows = rows.to_dict("records")
        elif isinstance(rows, Mapping):
            rows = [rows]
        return [{**setting, "repetition": key[1], **row} for row in rows]


def run(
    experiment: Callable[..., Any],
    grid: Mapping[str, Iterable[Any]] | None = None,
    repetitions: int = 1,
    seed: int = 0,
    n_jobs: int = -1,
) -> pd.DataFrame:
    """Run ``experiment(rng, **setting)`` for every setting in `grid`, `repetitions` times.

    The result has the settings, a ``repetition`` column and the experiment's own columns. Each call
    gets its own generator, spawned from `seed`, and one BLAS thread, so the result does not depend
    on the number of workers or on joblib's back end. Work that lasts over two seconds shows a
    progress bar on standard error, unless ``TQDM_DISABLE=1`` is set.

    Parameters
    ----------
    experiment : callable
        Returns one row (a dict) or several (an iterable of dicts, or a data frame).
    grid : mapping of str to iterable, optional
        The values of each setting. Every combination is run.
    repetitions : int
        Runs of each combination. Raising it keeps the earlier runs as they were.
    seed : int
        The root of all the randomness.
    n_jobs : int
        joblib's number of workers; -1 uses every core.

    Examples
    --------
    >>> def experiment(rng, n):
    ...     return {"mean": rng.standard_normal(n).mean()}
    >>> table = flame.study.run(experiment, {"n": [10, 1000]}, repetitions=3, n_jobs=1)
    >>> list(table.columns), len(table)
    (['n', 'repetition', 'mean'], 6)
    """
    if repetitions < 1:
        raise ValueError(f"repetitions must be at least 1, got {repetitions}.")
    grid = grid or {}
    settings = [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
    if not settings:
        raise ValueError("Every setting in the grid needs at least one value.")
    streams = get_active_backend()[0].supports_return_generator
    if not streams:  # the multiprocessing back end, whose plain pickle cannot send a closure
        experiment = wrap_non_picklable_objects(experiment, keep_wrapper=False)
    tasks = [
        delayed(_repetition)(experiment, setting, seed, (index, repetition))
        for index, setting in enumerate(settings)
        for repetition in range(repetitions)
    ]
    with single_thread():  # for back ends whose workers are threads of this process
        results = Parallel(n_jobs, return_as="generator" if streams else "list")(tasks)
        progress = tqdm(results, total=len(tasks), delay=2, leave=False)
        return pd.DataFrame([row for rows in progress for row in rows])


def jackknife_error(results: ArrayLike, left_out: float | None = None) -> np.ndarray:
    """The standard error of a statistic, from its values with parts of the sample left out.

    Parameters
    ----------
    results : array-like of shape (parts, ...)
        The statistic without each part.
    left_out : float, optional
        The share of the sample in a part, if parts were drawn at random. By default they divide it.

    Examples
    --------
    >>> float(flame.study.jackknife_error([1.0, 3.0]))  # the mean of 3 and 1, without each in turn
    1.0
    """
    values = np.atleast_1d(np.asarray(results, dtype=float))
    if len(values) < 2 or not (left_out is None or 0 < left_out < 1):
        raise ValueError("A jackknife needs at least two parts, and left_out between 0 and 1.")
    if left_out is None:
        return np.sqrt(len(values) - 1) * values.std(axis=0)
    return np.sqrt((1 - left_out) / left_out) * values.std(axis=0, ddof=1)
