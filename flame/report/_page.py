"""The tables and pictures that fill `page.html`. Jinja and pandas escape all the reader's text."""

import base64
import io
import re
import warnings
from collections.abc import Callable
from functools import partial
from importlib.resources import files
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from flame import __version__, plotting
from flame.report._errors import Trial
from flame.report._evidence import LEVEL, PERMUTATIONS
from flame.report._rules import RECOMMENDED
from flame.report._samples import Samples, preparation_in_words
from flame.report._tables import by_evidence

CORNER = 4  # rows and columns
FEWEST_FEATURES = 5  # are shown, even if none passes
ROWS_SHOWN = 15


def render(report: Any, samples: Samples, trial: Trial, **findings: Any) -> str:
    """The page, from the public attributes of `report`. `trial` is the recommended rule's."""
    environment = Environment(autoescape=True, undefined=StrictUndefined)
    environment.filters |= {each.__name__: each for each in (table, differing, calls, errors)}
    environment.filters |= {"commas": "{:,}".format, "preparation": preparation_in_words}
    source = (files("flame.report") / "page.html").read_text(encoding="utf-8")
    unwrapped = re.sub(r"\n +", " ", source)
    called = pd.DataFrame({"class": samples.original, "called": trial.predictions}, samples.names)
    return environment.from_string(unwrapped).render(
        findings,
        samples=samples,
        classes=samples.classes,
        report=report,
        settings=report.settings,
        folds=len(trial.folds),
        corner=_corner(samples, report.settings.label),
        rates=_rates(trial),
        mistakes=called[trial.predictions != samples.y],
        image=partial(_image, report.plot),
        crosstab=pd.crosstab,
        level=f"{LEVEL:.0%}",
        permutations=PERMUTATIONS,
        version=__version__,
    )


def table(frame: pd.DataFrame, first_heading: str) -> Markup:
    """A table. If it is long, its later rows are folded."""
    shown = frame.astype(str).reset_index(names=first_heading, allow_duplicates=True)
    shown.columns.name = None  # pandas would give it a column of its own
    first, rest = (
        f'<div class="table" tabindex="0">{rows.to_html(index=False, border=0)}</div>'
        for rows in (shown[:ROWS_SHOWN], shown[ROWS_SHOWN:])
    )
    folded = f"<details><summary>The other {len(frame) - ROWS_SHOWN:,}</summary>{rest}</details>"
    return Markup(first + folded if len(frame) > ROWS_SHOWN else first)


def _image(plot: Callable, name: str, description: str) -> Markup:
    picture = io.BytesIO()
    with matplotlib.rc_context(), warnings.catch_warnings():
        plotting.use_style()
        # The browser sets the text, and has fonts for every script.
        matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": description})
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        plot(name).savefig(picture, format="svg", metadata={"Date": None})
    encoded = base64.b64encode(picture.getvalue()).decode("ascii")
    return Markup('<img alt="{}" src="data:image/svg+xml;base64,{}">').format(description, encoded)


def _corner(samples: Samples, label: str) -> pd.DataFrame:
    # The rows of a file are often sorted by class, so take them from its whole length.
    rows = np.linspace(0, len(samples.y) - 1, CORNER).astype(int)
    corner = pd.DataFrame(samples.X[rows, :CORNER], samples.names[rows], samples.features[:CORNER])
    corner = corner.map(_number)
    heading = "Class" if label == "label" else f"Class ({label})"
    corner.insert(0, heading, samples.original[rows], allow_duplicates=True)
    return corner


def _rates(trial: Trial) -> pd.DataFrame:
    rates = {}
    for row in trial.class_errors.itertuples():
        rates[row.Index] = {
            "called correctly": f"{row.samples - row.wrong} of {row.samples}",
            "sensitivity": f"{1 - row.error:.0%}",
            "95% interval": f"{1 - row.high:.0%} to {1 - row.low:.0%}",
            "specificity": f"{np.mean(trial.predictions[trial.y != row.Index] != row.Index):.0%}",
        }
    return pd.DataFrame(rates).T


def differing(features: pd.DataFrame) -> pd.DataFrame:
    """Every feature that passes, with its class means, its evidence and its weight."""
    top = by_evidence(features).head(features.passes.sum() or FEWEST_FEATURES).set_index("feature")
    shown = top.filter(regex="^mean: ").map(_number)
    shown["higher in"] = top["higher in"].to_numpy()
    shown["FDR"] = [f"{q:.2g}" if q >= 0.001 else "<0.001" for q in top.FDR]
    shown["weight"] = [f"{weight:.2g}" if weight else "0" for weight in top.weight]
    return shown


def calls(new_predictions: pd.DataFrame) -> pd.DataFrame:
    """The class and the probabilities of each new sample."""
    new = new_predictions.set_index("sample")
    shown = new.filter(regex="^probability: ").map(_probability)
    shown.insert(0, "called", new[f"{RECOMMENDED} prediction"].to_numpy())
    return shown


def errors(rules: pd.DataFrame) -> pd.DataFrame:
    """Each rule's error, its interval and its AUC."""
    shown = rules[["error"]].map("{:.1%}".format)
    shown["95% interval"] = [f"{rule.low:.0%} to {rule.high:.0%}" for rule in rules.itertuples()]
    shown["AUC"] = rules.AUC.map("{:.3f}".format)
    return shown


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _probability(value: float) -> str:
    return "< 1%" if value < 0.01 else "> 99%" if value > 0.99 else f"{value:.0%}"
