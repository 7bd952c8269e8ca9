"""Whether a new model takes the place of the one in use."""

from collections.abc import Sequence

from drivers.recording import Origin
from speller.models.model import Model, ModelCard
from speller.profiles.profile import Profile
from speller.profiles.runs import RunNotes


def origin_of(card: ModelCard, runs: Sequence[RunNotes]) -> Origin:
    if card.simulated:
        return Origin.SIMULATED
    used = {use.run for use in card.recipe.runs}
    replayed = any(notes.origin is Origin.RECORDED for notes in runs if notes.id in used)
    return Origin.RECORDED if replayed else Origin.SENSOR


def keep_model(profile: Profile, model: Model) -> int:
    """Save it, and use it unless that could cost the person their voice."""
    return profile.models.add(model, use=_may_replace(profile, model.card))


def _may_replace(profile: Profile, new: ModelCard) -> bool:
    in_use = profile.models.in_use()
    if in_use is None:
        return True
    old, runs = profile.models.card(in_use.number), profile.runs.all()
    was_real, is_real = (origin_of(card, runs) is Origin.SENSOR for card in (old, new))
    if was_real != is_real:
        return is_real
    return new.score.usable or not (old.score.usable or in_use.overridden)
