"""Findings with all their plots: as a gallery for the window, or as one HTML page.

The window imports this module but draws in another process, so matplotlib is imported late.
"""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from assets import ASSETS
from decoding.progress import Progress
from fileio.atomic import replacing
from speller import __version__
from speller.reports import tables
from speller.reports.drawing import PAPER, Palette, Plot
from speller.reports.findings import Findings
from speller.switches.estimates import USUAL_MESSAGES

TEMPLATE = ASSETS / "reports" / "evaluation.html"


@dataclass(frozen=True)
class Gallery:
    """All the plots of some findings, and the warnings that go with them."""

    plots: tuple[Plot, ...]
    warnings: tuple[str, ...]


def draw_gallery(findings: Findings, palette: Palette, dpi: float, progress: Progress) -> Gallery:
    """Draw every plot as a PNG. It is slow, so the window runs it in another process."""
    from speller.reports.plots import draw_plots

    plots = draw_plots(findings, palette, dpi=dpi, progress=progress)
    return Gallery(tuple(plots), findings.warnings)


def write_report(
    path: Path,
    findings: Findings,
    *,
    sources: Sequence[str] = (),
    progress: Progress | None = None,
) -> None:
    """Write a page that needs no other file, script or network. `sources` name the runs."""
    from jinja2 import Environment, StrictUndefined

    from speller.reports.plots import draw_plots

    plots = draw_plots(findings, PAPER, "svg", progress=progress)
    trial_s = findings.examples.timing.trial_s
    scores = [result.score for result in findings.results]
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    page = environment.from_string(TEMPLATE.read_text(encoding="utf-8")).render(
        version=__version__,
        today=date.today().isoformat(),
        colours=PAPER,
        facts=tables.facts(findings) + [("Recordings", ", ".join(sources))] * bool(sources),
        cautions=tables.cautions(findings),
        headings=tables.SCORE_HEADINGS + tables.PACE_HEADINGS,
        rows=[tables.score_cells(each) + tables.pace_cells(each, trial_s) for each in scores],
        trial_s=f"{trial_s:g}",
        messages=USUAL_MESSAGES,
        plots=[(plot, b64encode(plot.image).decode()) for plot in plots],
    )
    with replacing(path) as scratch:
        scratch.write_text(page, encoding="utf-8", errors="replace")
