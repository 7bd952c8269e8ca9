"""Follow a recipe: from stored runs to a model."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime

from decoding.trials import Floats
from drivers.recording import Origin, Recording
from speller.models.examples import LEFT_OUT, Examples, gather_examples
from speller.models.model import Model, ModelCard, Recipe, RunUse

Progress = Callable[[int, int], None]


@dataclass(frozen=True, eq=False)
class Training:
    model: Model
    examples: Examples
    held_out: Floats  # (trials, the score's classes)


def train(
    recipe: Recipe, read_run: Callable[[str], Recording], progress: Progress | None = None
) -> Training:
    """Fit and score a model. `progress(done, total)` may raise to cancel."""
    from decoding.calibration import calibrate  # scikit-learn is slow to import

    recordings = [_as_used(read_run(use.run), use) for use in recipe.runs]
    examples = gather_examples(recordings, recipe.classes, recipe.timing)
    today = [number for number, use in enumerate(recipe.runs) if use.today]
    calibration = calibrate(
        recipe.method, examples.trials, examples.labels, today=today, progress=progress
    )
    card = ModelCard(
        created=datetime.now().astimezone(),
        recipe=replace(recipe, classes=examples.classes, timing=examples.timing),
        pairs=examples.pairs,
        score=calibration.score,
        simulated=any(recording.origin is Origin.SIMULATED for recording in recordings),
    )
    return Training(Model(card, calibration.decoder), examples, calibration.held_out)


def _as_used(recording: Recording, use: RunUse) -> Recording:
    events = tuple(
        replace(event, name=LEFT_OUT) if event.onset_s in use.left_out_s else event
        for event in recording.events
    )
    return replace(recording, events=events)
