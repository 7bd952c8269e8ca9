"""The report: one HTML page that needs no other file, no script and no network."""

from base64 import b64encode
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from assets import ASSETS
from decoding.progress import Progress
from fileio.atomic import replacing
from speller import __version__
from speller.reports import wording
from speller.reports.findings import Findings
from speller.reports.palette import PAPER
from speller.reports.plots import draw_plots
from speller.switches.estimates import USUAL_MESSAGES

TEMPLATE = ASSETS / "reports" / "evaluation.html"


def write_report(
    path: Path,
    findings: Findings,
    *,
    sources: Sequence[str] = (),
    progress: Progress | None = None,
) -> None:
    """Write or replace `path`. `sources` name the recordings."""
    plots = draw_plots(findings, PAPER, "svg", progress=progress)
    trial_s = findings.examples.timing.trial_s
    scores = [result.score for result in findings.results]
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    page = environment.from_string(TEMPLATE.read_text(encoding="utf-8")).render(
        version=__version__,
        today=date.today().isoformat(),
        colours=PAPER,
        facts=wording.facts(findings) + [("Recordings", ", ".join(sources))] * bool(sources),
        cautions=wording.cautions(findings),
        headings=wording.SCORE_HEADINGS + wording.PACE_HEADINGS,
        rows=[wording.score_cells(each) + wording.pace_cells(each, trial_s) for each in scores],
        trial_s=f"{trial_s:g}",
        messages=USUAL_MESSAGES,
        plots=[(plot, b64encode(plot.image).decode()) for plot in plots],
    )
    with replacing(path) as scratch:
        scratch.write_text(page, encoding="utf-8", errors="replace")
