"""Deleting a run. Models are refitted from their runs, so none may outlive one of them."""

from collections.abc import Iterator

from speller.bedside.bedside import Bedside
from speller.bench.adoption import check_warning
from speller.errors import SpellerError
from speller.models.model import ModelCard
from speller.profiles.profile import Profile

NEEDED = (
    "This run cannot be deleted, because the model in use needs it. "
    "Untick it, learn from the other runs, and use the new model first."
)
STILL_LOADED = (
    "This run cannot be deleted yet, because the last conversation's model needs it. "
    "Start talking with the new model first."
)
FAILED_CHECK = (
    "This check cannot be deleted, because it is why messages are marked as doubtful. "
    "Run another check, or calibrate further, first."
)


def models_lost_with(bedside: Bedside, run: str) -> list[int]:
    """The numbers of the unused models that need the run. Raises if the run has to stay."""
    profile = bedside.profile
    in_use = profile.models.in_use()
    if in_use and _needs(profile.models.card(in_use.number), run):
        raise SpellerError(NEEDED)
    if bedside.learner and _needs(bedside.learner.calibrated.card, run):
        raise SpellerError(STILL_LOADED)
    score = profile.runs.notes(run).score
    if score and not score.usable and check_warning(profile):
        raise SpellerError(FAILED_CHECK)
    return [number for number, card in _readable_cards(profile) if _needs(card, run)]


def delete_run(bedside: Bedside, run: str) -> None:
    """Delete a run, after the models that need it, so that a crash leaves none broken."""
    for number in models_lost_with(bedside, run):
        bedside.profile.models.remove(number)
    bedside.profile.runs.remove(run)


def _needs(card: ModelCard, run: str) -> bool:
    return any(use.run == run for use in card.recipe.runs)


def _readable_cards(profile: Profile) -> Iterator[tuple[int, ModelCard]]:
    for number in profile.models.numbers():
        try:
            yield number, profile.models.card(number)
        except SpellerError:
            continue
