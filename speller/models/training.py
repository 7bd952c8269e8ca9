"""Follow a recipe: from stored runs to a model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from statistics import median

from decoding.decoder import Decoder
from decoding.progress import Progress, unreported
from decoding.scoring import Score
from decoding.trials import Floats
from drivers.recording import Origin, Recording
from speller.apart import run_apart
from speller.models.examples import LEFT_OUT, Examples, gather_examples
from speller.models.model import Model, ModelCard, Recipe, RunUse, among
from speller.sessions.timing import SHORT_TRIAL, Timing
from speller.switches.estimates import with_minutes

_LESS_REAL = (Origin.SENSOR, Origin.RECORDED, Origin.SIMULATED)


@dataclass(frozen=True, eq=False)
class Training:
    """A fitted model, the trials that it learned from, and their held-out probabilities."""

    model: Model
    examples: Examples
    held_out: Floats  # (trials, the score's classes)


def train(
    recipe: Recipe,
    read_run: Callable[[str], Recording],
    progress: Progress | None = None,
    *,
    apart: bool = False,
) -> Training:
    """Fit and score a model. The window does so `apart`, in a process of its own."""
    recordings = [as_used(read_run(use.run), use) for use in recipe.runs]
    examples = gather_examples(recordings, recipe.classes, _timing(recipe, recordings))
    today = [number for number, use in enumerate(recipe.runs) if use.today]
    fit = partial(run_apart, _fit) if apart else _fit
    decoder, score, held_out = fit(recipe.method, examples, today, progress=progress or unreported)
    card = ModelCard(
        created=datetime.now().astimezone(),
        recipe=replace(recipe, classes=examples.classes, timing=examples.timing),
        pairs=examples.pairs,
        score=with_minutes(score, examples.timing.trial_s),
        origin=max((recording.origin for recording in recordings), key=_LESS_REAL.index),
    )
    return Training(Model(card, decoder), examples, held_out)


def _timing(recipe: Recipe, recordings: Sequence[Recording]) -> Timing:
    """The short trial suits only runs that were paced so. Others get the published studies'."""
    lengths_s = [event.duration_s for each in recordings for event in each.events]
    paced_so = abs(median(lengths_s or [0]) - SHORT_TRIAL.task_s) < 0.5
    return Timing() if recipe.timing == SHORT_TRIAL and not paced_so else recipe.timing


def _fit(
    method: str, examples: Examples, today: list[int], progress: Progress
) -> tuple[Decoder, Score, Floats]:
    from threadpoolctl import threadpool_limits

    from decoding.calibration import calibrate  # scikit-learn is slow to import

    with threadpool_limits(1):  # the products are small, and threads crawl when a core is busy
        fitted = calibrate(method, examples.trials, examples.labels, today=today, progress=progress)
    return fitted.decoder, fitted.score, fitted.held_out


def as_used(recording: Recording, use: RunUse) -> Recording:
    """The run, with the trials that the recipe leaves out renamed."""
    events = tuple(
        replace(event, name=LEFT_OUT) if among(event.onset_s, use.left_out_s) else event
        for event in recording.events
    )
    return replace(recording, events=events)
