"""Whether a new model takes the place of the one in use."""

from collections.abc import Sequence

from drivers.recording import Origin
from speller.errors import SpellerError
from speller.models.model import Model, ModelCard
from speller.profiles.models import InUse
from speller.profiles.profile import Profile
from speller.profiles.runs import RunNotes

UNUSABLE = (
    "This model does not beat chance. Whatever it says may be nobody's words, so never act on it "
    "in matters of care or consent. Every message will be marked as unverified."
)
STAND_IN = "This model learned from a stand-in. It would take the place of the person's own."


def origin_of(card: ModelCard, runs: Sequence[RunNotes]) -> Origin:
    if card.simulated:
        return Origin.SIMULATED
    used = {use.run for use in card.recipe.runs}
    replayed = any(notes.origin is Origin.RECORDED for notes in runs if notes.id in used)
    return Origin.RECORDED if replayed else Origin.SENSOR


def card_in_use(profile: Profile) -> ModelCard | None:
    """None too if it cannot be read: that must not bar the way to another model."""
    try:
        in_use = profile.models.in_use()
        return profile.models.card(in_use.number) if in_use else None
    except (SpellerError, FileNotFoundError):
        return None


def keep_model(profile: Profile, model: Model) -> int:
    """Save it, and use it unless that could cost the person their voice."""
    return profile.models.add(model, use=_may_replace(profile, model.card))


def objection_to(profile: Profile, number: int) -> str:
    """Why an operator should think twice before using that model; empty if there is no reason."""
    card, old = profile.models.card(number), card_in_use(profile)
    if not card.score.usable:
        return "" if old and profile.models.in_use() == InUse(number, overridden=True) else UNUSABLE
    displaces_own = old is not None and _is_real(profile, old) and not _is_real(profile, card)
    return STAND_IN if displaces_own else ""


def casts_doubt(new: ModelCard, old: ModelCard) -> bool:
    """Whether more of the same trials have failed to bear the old model's result out."""
    more = {use.run for use in old.recipe.runs} < {use.run for use in new.recipe.runs}
    same = set(old.recipe.classes) == set(new.recipe.classes)
    return more and same and old.score.usable and not new.score.usable


def _may_replace(profile: Profile, new: ModelCard) -> bool:
    old = card_in_use(profile)
    if old is None:
        return True
    if _is_real(profile, old) != _is_real(profile, new):
        return _is_real(profile, new)
    in_use = profile.models.in_use()
    return new.score.usable or not (old.score.usable or (in_use and in_use.overridden))


def _is_real(profile: Profile, card: ModelCard) -> bool:
    return origin_of(card, profile.runs.all()) is Origin.SENSOR
