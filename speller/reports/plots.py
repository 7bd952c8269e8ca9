"""Every plot of a person's findings, as an image with a title and a caption."""

import io
import threading
import warnings
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, Literal

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager

from decoding.progress import Progress, unreported
from speller.reports import score_plots, signal_plots
from speller.reports.drawing import PAPER, Palette, Plot
from speller.reports.findings import Findings

ImageFormat = Literal["png", "svg"]

SIZE_IN = (6.4, 4.2)
# For task names in scripts that matplotlib's own font lacks.
WIDER_FONTS = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Noto Sans Devanagari",
    "Microsoft YaHei",
    "Malgun Gothic",
    "Nirmala UI",
    "Arial Unicode MS",
)

PLOTS: dict[str, tuple[str, Callable[[Figure, Findings, Palette], str]]] = {
    "methods": ("Methods against chance", score_plots.draw_methods),
    "confusion": ("Confusion matrix", score_plots.draw_confusion),
    "over-time": ("Accuracy over time", score_plots.draw_over_time),
    "in-trial": ("Accuracy within the trial", signal_plots.draw_in_trial),
    "responses": ("Mean responses", signal_plots.draw_responses),
    "map": ("r-value map", signal_plots.draw_map),
    "reliability": ("Calibration of the probabilities", score_plots.draw_reliability),
}

_drawing = threading.Lock()  # matplotlib's settings and fonts are shared by all threads


def draw_plots(
    findings: Findings,
    palette: Palette = PAPER,
    image_format: ImageFormat = "png",
    *,
    names: Sequence[str] = tuple(PLOTS),
    dpi: float = 150,
    progress: Progress | None = None,
) -> list[Plot]:
    """The plots in `names`, on the palette's surface. A PNG is SIZE_IN times `dpi` pixels."""
    plots: list[Plot] = []
    report = progress or unreported
    report(0, len(names))
    for name in names:
        plots.append(_draw(name, findings, palette, image_format, dpi))
        report(len(plots), len(names))
    return plots


def _draw(
    name: str, findings: Findings, palette: Palette, image_format: ImageFormat, dpi: float
) -> Plot:
    (title, draw), image = PLOTS[name], io.BytesIO()
    with _drawing, rc_context(_settings(palette)), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(SIZE_IN, dpi, layout="constrained")
        caption = draw(figure, findings, palette)
        unsigned = dict.fromkeys(["Software"] if image_format == "png" else ["Creator", "Date"])
        figure.savefig(image, format=image_format, dpi=dpi, metadata=unsigned)
    return Plot(name, title, caption, image.getvalue())


def _settings(palette: Palette) -> dict[Any, Any]:
    return {
        **dict.fromkeys(["figure.facecolor", "axes.facecolor"], palette.surface),
        **dict.fromkeys(["text.color", "axes.labelcolor"], palette.text),
        **dict.fromkeys(["xtick.labelcolor", "ytick.labelcolor"], palette.text),
        **dict.fromkeys(["axes.edgecolor", "xtick.color", "ytick.color"], palette.line),
        **dict.fromkeys(["axes.spines.top", "axes.spines.right", "legend.frameon"], False),
        "axes.titlesize": "medium",
        "font.family": _fonts(),
        "svg.fonttype": "none",  # the viewer sets the text, in any script
        "svg.hashsalt": "speller",
        "text.usetex": False,
    }


@cache
def _fonts() -> list[str]:
    installed = {font.name for font in fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in WIDER_FONTS if name in installed), "sans-serif"]
