"""Finished plots, for a window that does not want to load matplotlib itself."""

from dataclasses import dataclass

from decoding.progress import Progress
from speller.reports.findings import Findings
from speller.reports.palette import Palette


@dataclass(frozen=True)
class Plot:
    name: str
    title: str
    caption: str
    image: bytes


@dataclass(frozen=True)
class Gallery:
    plots: tuple[Plot, ...]
    warnings: tuple[str, ...]


def draw_gallery(findings: Findings, palette: Palette, dpi: float, progress: Progress) -> Gallery:
    from speller.reports.plots import draw_plots

    plots = draw_plots(findings, palette, dpi=dpi, progress=progress)
    return Gallery(tuple(plots), findings.warnings)
