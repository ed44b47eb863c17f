"""One colour scale for theta, and a plain style for figures. Needs matplotlib."""

import matplotlib as mpl
import matplotlib.style
from matplotlib.colors import ListedColormap
from numpy import linspace

__all__ = ["MAJORITY", "MINORITY", "THETA_CMAP", "theta_color", "theta_label", "use_style"]

#: Viridis without its palest end: DWD is purple and the SVM green.
THETA_CMAP = ListedColormap(mpl.colormaps["viridis"](linspace(0, 0.78, 256)), name="theta")
#: The colour of the smaller class.
MINORITY = "#d55e00"
#: The colour of the larger class.
MAJORITY = "#7f8c99"


def theta_color(theta: float) -> tuple[float, float, float, float]:
    """The colour that stands for `theta`."""
    return THETA_CMAP(float(theta))


def theta_label(theta: float) -> str:
    """A legend entry for `theta`, which names the two ends."""
    return {0.0: "DWD (θ = 0)", 1.0: "SVM (θ = 1)"}.get(theta, f"θ = {theta:.3g}")


def use_style() -> None:
    """Set matplotlib's defaults: a light grid, and colours that colour-blind readers can tell."""
    mpl.style.use(
        {
            "figure.figsize": (7.5, 3.4),
            "figure.dpi": 130,
            "figure.facecolor": "white",
            "figure.constrained_layout.use": True,
            "font.size": 9.5,
            "axes.titlesize": 10,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.grid": True,
            "axes.axisbelow": True,
            "axes.prop_cycle": "cycler(color=['0072b2', 'e69f00', 'cc79a7', '56b4e9', '555555'])",
            "grid.color": "#ececec",
            "legend.frameon": False,
            "legend.fontsize": 8.5,
            "lines.markersize": 4,
        }
    )
