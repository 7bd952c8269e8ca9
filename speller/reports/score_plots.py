"""Plots of held-out results. Each draws on a figure, and returns its caption."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from decoding.folds import in_time_order
from decoding.scoring import encode, even_weights, wilson_interval
from speller.reports.drawing import Palette, literal
from speller.reports.findings import Findings

MOVING_TRIALS = 21
PROBABILITY_BINS = 10


def draw_methods(figure: Figure, findings: Findings, palette: Palette) -> str:
    """Each method's balanced accuracy and 95% interval, against chance."""
    axes, scores = figure.subplots(), [result.score for result in findings.results]
    for row, score in enumerate(scores):
        colour = palette.accent if score.usable else palette.muted
        axes.plot(score.interval, [row, row], color=colour, linewidth=2)
        fill = colour if score.usable else palette.surface
        axes.plot(score.accuracy, row, "o", color=colour, markerfacecolor=fill, clip_on=False)
    axes.axvline(findings.score.chance, color=palette.muted, linestyle="--", linewidth=1)
    axes.set_yticks(range(len(scores)), [score.method for score in scores])
    axes.set(xlim=(0, 1), ylim=(len(scores) - 0.4, -0.6))
    axes.set_xlabel(f"Balanced accuracy ({findings.score.split})")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    return "Bars are 95% intervals, and dashes are chance. A filled dot beats chance at p < 0.01."


def draw_confusion(figure: Figure, findings: Findings, palette: Palette) -> str:
    """The first method's confusion matrix, as shares of each true class."""
    order = encode(findings.score.classes, findings.classes)
    counts = np.array(findings.score.confusion)[np.ix_(order, order)]
    shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    axes, names = figure.subplots(), [literal(name) for name in findings.classes]
    shades = LinearSegmentedColormap.from_list("shares", [palette.surface, palette.accent])
    places = np.arange(len(names))
    axes.pcolormesh(places, places, shares, cmap=shades, vmin=0, vmax=1, edgecolors=palette.line)
    for (row, column), share in np.ndenumerate(shares):
        ink = palette.surface if share > 0.7 else palette.text
        words = f"{share:.0%}\n({counts[row, column]})"
        axes.text(column, row, words, color=ink, ha="center", va="center")
    slanted = max(map(len, names)) * len(names) > 48
    axes.set_xticks(places, names, rotation=20 * slanted, ha="right" if slanted else "center")
    axes.set_yticks(places, names)
    axes.set(xlabel="Decoded as", ylabel="Asked for", ylim=(len(names) - 0.5, -0.5))
    return f"What '{findings.score.method}' made of each task's held-out trials."


def draw_over_time(figure: Figure, findings: Findings, palette: Palette) -> str:
    """The first method's moving balanced accuracy, in the order of the trials."""
    order = in_time_order(findings.examples.trials)
    right = (findings.held_out.argmax(axis=1) == findings.truth)[order]
    weights = even_weights(findings.truth)[order]
    window = np.ones(min(MOVING_TRIALS, len(order) // 4 * 2 + 1))
    moving = np.convolve(right * weights, window, "same") / np.convolve(weights, window, "same")
    axes = figure.subplots()
    axes.plot(np.arange(len(order)) + 1, moving, color=palette.accent, clip_on=False)
    runs = np.array([trial.run for trial in findings.examples.trials])[order]
    for last in np.flatnonzero(np.diff(runs)):
        axes.axvline(last + 1.5, color=palette.line, linewidth=1)
    axes.set(xlim=(1, len(order)), xlabel="Trial")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    mark_accuracy(axes, findings, palette)
    return (
        f"'{findings.score.method}' over {len(window)} trials at a time, with lines between runs. "
        "A lasting fall suggests tiredness or a slipping sensor."
    )


def draw_reliability(figure: Figure, findings: Findings, palette: Palette) -> str:
    """The first method's reliability diagram: claimed probability against frequency."""
    claimed = findings.held_out.ravel()
    happened = np.eye(len(findings.classes))[findings.truth].ravel()
    weights = np.repeat(even_weights(findings.truth), len(findings.classes))
    bins = np.minimum(claimed * PROBABILITY_BINS, PROBABILITY_BINS - 1).astype(int)
    axes = figure.subplots()
    axes.plot([0, 1], [0, 1], color=palette.muted, linestyle="--", linewidth=1)
    for within in (bins == each for each in np.unique(bins)):
        said, share = np.average([claimed[within], happened[within]], 1, weights[within])
        axes.plot([said, said], wilson_interval(share, within.sum()), color=palette.accent)
        axes.plot(said, share, "o", color=palette.accent, clip_on=False)
    axes.set(xlim=(0, 1), ylim=(0, 1), xlabel="Probability given to a task")
    axes.set_ylabel("How often it was that task")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    return (
        f"If the probabilities of '{findings.score.method}' are honest, "
        "the 95% bars cross the dashes."
    )


def mark_accuracy(axes: Axes, findings: Findings, palette: Palette) -> None:
    """Make the upright axis one of accuracy, with chance dashed."""
    axes.axhline(findings.score.chance, color=palette.muted, linestyle="--", linewidth=1)
    axes.set(ylim=(0, 1), ylabel="Balanced accuracy, held out")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
