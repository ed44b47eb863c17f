"""One colour scale for theta, and a plain style for figures."""

import matplotlib as mpl
import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from numpy.typing import ArrayLike

from flame._docstrings import parameters_as_in

__all__ = ["MAJORITY", "MINORITY", "along_theta", "theta_color", "theta_label", "use_style"]

# Viridis without its palest end: DWD is purple and the SVM green.
_THETA_COLORS = ListedColormap(mpl.colormaps["viridis"](np.linspace(0, 0.78, 256)), name="theta")
#: The colour of the smaller class.
MINORITY = "#d55e00"
#: The colour of the larger class.
MAJORITY = "#7f8c99"

_PALETTE = ["#0072b2", "#e69f00", "#cc79a7", "#56b4e9", "#555555"]
_STYLE = {
    "figure.figsize": (7.5, 3.4),
    "figure.dpi": 130,
    "figure.constrained_layout.use": True,
    "font.family": "DejaVu Sans",  # it comes with matplotlib, and has the Greek letters
    "axes.linewidth": 0.8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.formatter.min_exponent": 6,  # 100, not 10², whose exponent is tiny on a phone
    "grid.color": "#ececec",
    "legend.frameon": False,
    "lines.markersize": 4,
    "patch.force_edgecolor": False,
    "patch.edgecolor": "black",
}


def theta_color(theta: float) -> tuple[float, float, float, float]:
    """The colour that stands for `theta`.

    Parameters
    ----------
    theta : float in [0, 1]
        From 0 (DWD) to 1 (the SVM).

    Examples
    --------
    >>> from matplotlib.colors import to_hex
    >>> to_hex(flame.plotting.theta_color(0))
    '#440154'
    """
    return _THETA_COLORS(float(theta))


@parameters_as_in(theta_color)
def theta_label(theta: float) -> str:
    """A legend entry for `theta`, which names the two ends.

    Examples
    --------
    >>> flame.plotting.theta_label(0), flame.plotting.theta_label(0.25)
    ('DWD (θ = 0)', 'θ = 0.25')
    """
    return {0.0: "DWD (θ = 0)", 1.0: "SVM (θ = 1)"}.get(theta, f"θ = {theta:.3g}")


def along_theta(
    ax: Axes, thetas: ArrayLike, values: ArrayLike, errors: ArrayLike = 0, marker: str = "o"
) -> None:
    """Draw `values` against theta in its colours, with error bars, and name the axis's ends.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    thetas : array-like of shape (k,)
        The horizontal positions.
    values : array-like of shape (k,)
        The vertical positions.
    errors : float or array-like of shape (k,)
        Half the length of each error bar.
    marker : str
        matplotlib's name for the shape of the points.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> flame.plotting.along_theta(ax, [0, 0.5, 1], [0.16, 0.12, 0.08], errors=0.01)
    >>> ax.get_xlabel()
    'θ'
    """
    x, y, half = np.broadcast_arrays(thetas, values, errors)
    ax.plot(x, y, color="0.75", lw=1)
    ax.vlines(x, y - half, y + half, colors=_THETA_COLORS(x / 1.0), lw=1)
    ax.scatter(x, y, s=16, c=_THETA_COLORS(x / 1.0), marker=marker, zorder=3)
    ax.set_xticks([0, 0.5, 1], ["0\nDWD", "0.5", "1\nSVM"])
    ax.set_xlabel("θ", labelpad=-8)


def use_style() -> None:
    """Set seaborn's theme: a light grid, and colours that colour-blind readers can tell.

    Examples
    --------
    >>> import matplotlib
    >>> with matplotlib.rc_context():
    ...     flame.plotting.use_style()
    ...     matplotlib.rcParams["axes.grid"]
    True
    """
    sns.set_theme(style="ticks", palette=_PALETTE, rc=_STYLE)
