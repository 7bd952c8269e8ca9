"""A model that goes on learning: the trials that it keeps, and the work of refitting it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from decoding.decoder import Decoder
from decoding.default.seconds import by_the_second, two_trials_s
from decoding.progress import Progress
from decoding.trials import Trial
from drivers.recording import Recording
from speller.models.examples import gather_examples
from speller.models.model import Model, ModelCard
from speller.models.signal_path import in_order
from speller.models.training import as_used

MOST_KNOWN_TRIALS = 200  # the latest of the calibration's, so that no refit grows with the years


@dataclass(frozen=True, eq=False)
class Example:
    """A labelled trial, with its signal averaged to one sample a second."""

    trial: Trial
    label: str


@dataclass(frozen=True, eq=False)
class Refit:
    """The outcome of one refit. Without decoders, it was refused."""

    known: tuple[Example, ...]  # to hand to the next one, which then need not read the runs
    usual: Decoder | None = None
    today: Decoder | None = None


def can_learn(card: ModelCard) -> bool:
    """Only the default decoder learns in use, and only if its messages are better than chance."""
    return card.recipe.method == "default" and card.score.usable


def refit(
    model: Model,
    known: tuple[Example, ...] | Callable[[str], Recording],
    talked: Sequence[Example],
    messages: Sequence[int],
    today: int,
    progress: Progress,
) -> Refit:
    """Fit the model again with the trials labelled in conversation. It is slow.

    `known` is the calibration's trials, or a way to read its runs. `messages` numbers the message
    that labelled each of `talked`, and the last `today` of those were done with the sensor as it
    now sits.
    """
    from threadpoolctl import threadpool_limits

    from decoding.adaptation import Labelled, adapt  # scikit-learn is slow to import

    def labelled(examples: Sequence[Example]) -> Labelled:
        return Labelled([each.trial for each in examples], [each.label for each in examples])

    with threadpool_limits(1):  # the window needs the other core
        known = _known_examples(model.card, known) if callable(known) else known
        progress(0, 0)
        adapted = adapt(model.decoder, labelled(known), labelled(talked), messages, today)
    return Refit(known, adapted.usual, adapted.today) if adapted else Refit(known)


def _known_examples(card: ModelCard, read_run: Callable[[str], Recording]) -> tuple[Example, ...]:
    recipe, recordings, events = card.recipe, [], 0
    for use in reversed(recipe.runs):
        recordings.append(as_used(read_run(use.run), use))
        if (events := events + len(recordings[-1].events)) >= MOST_KNOWN_TRIALS:
            break
    ordered = [in_order(recording, card.pairs) for recording in reversed(recordings)]
    examples = gather_examples(ordered, recipe.classes, recipe.timing)
    before_s = two_trials_s(recipe.timing.decide_s)
    return tuple(
        Example(by_the_second(trial, before_s), label)
        for trial, label in zip(examples.trials, examples.labels, strict=True)
    )[-MOST_KNOWN_TRIALS:]
