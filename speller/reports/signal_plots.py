"""Plots of the responses themselves. Each draws on a figure, and returns its caption."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from scipy.ndimage import convolve1d
from scipy.spatial.distance import pdist, squareform

from decoding.published.epochs import known_mean
from decoding.trials import Floats
from drivers.recording import Montage
from speller.reports.drawing import Palette, class_style, literal
from speller.reports.findings import Findings
from speller.reports.responses import WINDOW_S, accuracy_in_trial, r_values, responses
from speller.reports.score_plots import mark_accuracy

KINDS = ("HbO", "HbR")
PULSE_SMOOTHING = np.array([1, 2, 3, 2, 1]) / 9
LEAST_R_RANGE = 0.3  # so that noise stays pale


def draw_in_trial(figure: Figure, findings: Findings, palette: Palette) -> str:
    """The held-out accuracy of a short window, as it slides through the trial."""
    axes, examples = figure.subplots(), findings.examples
    ends_s, accuracies = accuracy_in_trial(examples, responses(examples))
    _shade_task(axes, findings, palette)
    axes.plot(ends_s, accuracies, "o-", color=palette.accent, clip_on=False)
    mark_accuracy(axes, findings, palette)
    return (
        f"Shrinkage LDA on only the {WINDOW_S:g} s before each moment; the task is shaded. "
        "At 0 s it should be near chance."
    )


def draw_responses(figure: Figure, findings: Findings, palette: Palette) -> str:
    """Each class's mean HbO and HbR, over all pairs and in the most telling one."""
    epochs = responses(findings.examples)
    clearest = int(np.nan_to_num(r_values(epochs, findings.truth) ** 2).sum(axis=(0, 2)).argmax())
    shown = {
        "all pairs": known_mean(epochs.values, axis=1),
        findings.examples.pairs[clearest]: epochs.values[:, clearest],
    }
    grid = figure.subplots(2, 2, sharex=True, squeeze=False)
    for column, (where, courses) in enumerate(shown.items()):
        for kind, axes in enumerate(grid[:, column]):
            _shade_task(axes, findings, palette)
            calm = convolve1d(courses[:, kind], PULSE_SMOOTHING, mode="nearest")
            _draw_means(axes, epochs.times_s, calm, findings, palette)
            axes.set_title(f"{KINDS[kind]}, {where} (µmol/L)")
        grid[0, column].set_xlabel("")
    names = [literal(name) for name in findings.classes]
    columns = len(names) if sum(map(len, names)) < 45 else 3
    figure.legend(grid[0, 0].lines, names, loc="outside lower center", ncols=columns)
    return (
        "Each task's mean and standard error. On the right, the pair where the tasks differ most."
    )


def draw_map(figure: Figure, findings: Findings, palette: Palette) -> str:
    """Each pair's point-biserial correlation with each class, on a flat map."""
    r = r_values(responses(findings.examples), findings.truth)
    measured = measured_places(findings.montage, findings.examples.pairs)
    places = places_in_rows(r.shape[1]) if measured is None else measured
    names = findings.classes if len(findings.classes) > 2 else findings.classes[:1]
    limit = max(np.abs(np.nan_to_num(r)).max(), LEAST_R_RANGE)
    width, height = np.ptp(places, axis=0)
    tasks_across = width <= 1.8 * height and len(names) > 1  # whichever draws the maps larger
    labels = [literal(name) for name in names]
    rows, columns = (KINDS, labels) if tasks_across else (labels, KINDS)
    maps = r.transpose(2, 0, 1) if tasks_across else r.transpose(0, 2, 1)
    grid = figure.subplots(len(rows), len(columns), squeeze=False)
    for (row, column), axes in np.ndenumerate(grid):
        discs = _draw_discs(axes, places, maps[row, column], palette)
        discs.set_clim(-limit, limit)
        slant = 25 * (max(map(len, columns)) * len(columns) > 52)
        axes.set_title("" if row else columns[column], rotation=slant)
        axes.set_ylabel("" if column else rows[row], rotation=0, ha="right", va="center")
    figure.colorbar(discs, ax=grid, label="r", shrink=0.8)
    layout = "in the file's order, for want of positions" if measured is None else "as placed"
    return f"Where a task differs from the others, late in the trial. A disc is a pair, {layout}."


def _shade_task(axes: Axes, findings: Findings, palette: Palette) -> None:
    axes.axvspan(0, findings.examples.timing.task_s, color=palette.line, alpha=0.3, linewidth=0)
    axes.set_xlabel("Seconds from the task's onset")


def _draw_means(
    axes: Axes, times_s: Floats, courses: Floats, findings: Findings, palette: Palette
) -> None:
    for place in range(len(findings.classes)):
        own = courses[findings.truth == place]
        mean = known_mean(own, axis=0)
        count = max(int(np.isfinite(own[:, 0]).sum()) - 1, 1)
        error = np.sqrt(known_mean((own - mean) ** 2, axis=0) / count)
        (line,) = axes.plot(times_s, mean, markevery=12, markersize=4)
        line.set(**class_style(palette, findings.classes, place))
        band = axes.fill_between(times_s, mean - error, mean + error, alpha=0.15, linewidth=0)
        band.set_color(line.get_color())


def _draw_discs(axes: Axes, places: Floats, r: Floats, palette: Palette) -> PatchCollection:
    colours = [palette.tasks[0], palette.surface, palette.tasks[1]]
    radius = 0.48 * spacing(places)
    discs = PatchCollection(
        [Circle(place, radius) for place in places],
        cmap=LinearSegmentedColormap.from_list("r", colours),
        edgecolors=[("none" if np.isnan(each) else palette.line) for each in r],
        linewidths=0.5,
        array=r,
    )
    axes.add_collection(discs)
    axes.plot(*places[np.isnan(r)].T, "x", color=palette.muted, markersize=4)
    axes.autoscale_view()
    axes.set(aspect="equal", xticks=[], yticks=[], frame_on=False)
    return discs


def measured_places(montage: Montage | None, names: Sequence[str]) -> Floats | None:
    """(pairs, 2): the pairs' middles, seen from where they spread most. None if not all known."""
    ends = (
        {pair.name: (pair.source_mm, pair.detector_mm) for pair in montage.pairs} if montage else {}
    )
    if any(None in ends.get(name, [None]) for name in names):
        return None
    middles = np.array([ends[name] for name in names], dtype=float).mean(axis=1)
    if not (np.isfinite(middles).all() and np.ptp(middles, axis=0).any()):
        return None
    centred = middles - middles.mean(axis=0)
    plane = np.linalg.svd(centred)[2][:2]
    plane *= np.sign(plane[[0, 1], np.abs(plane).argmax(axis=1)])[:, None]  # as the file's axes run
    return np.asarray(centred @ plane.T)


def places_in_rows(pairs: int) -> Floats:
    """(pairs, 2): places on a grid, for a montage with no positions."""
    rows, columns = np.divmod(np.arange(pairs), int(np.ceil(np.sqrt(2 * pairs))))
    return np.column_stack([columns, -rows]).astype(float)


def spacing(places: Floats) -> float:
    """The usual distance to the nearest neighbour that is somewhere else."""
    apart = squareform(pdist(places))
    nearest = np.where(apart > 1e-6, apart, np.inf).min(axis=1)
    return float(np.median(nearest)) if np.isfinite(nearest).all() else 1.0
