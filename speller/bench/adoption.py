"""Which model is in use, and what speaks against it."""

from contextlib import suppress

from drivers.recording import Origin
from speller.bench.verdicts import when
from speller.errors import SpellerError
from speller.models.model import Model, ModelCard
from speller.profiles.models import InUse
from speller.profiles.profile import Profile
from speller.sessions.timing import SHORT_TRIAL, Timing

UNUSABLE = (
    "This model does not beat chance. Whatever it says may be nobody's words, so never act on it "
    "in matters of care or consent. Every message will be marked as unverified."
)
STAND_IN = "This model learned from a stand-in. It would take the place of the person's own."
REFUTED = (
    "Model {number} learned from the same runs and more, and does not beat chance. So this one "
    "was probably lucky, and its messages would not be marked. If a later run was bad, leave it "
    "out under Runs and learn again instead."
)
CHECK_FAILED = (
    "The last check ({when}) was not passed, so messages may be chance. "
    "An operator should look at the fit, and check again under Set-up."
)


def card_in_use(profile: Profile) -> ModelCard | None:
    """The card of the model in use, or None if there is none or it cannot be read."""
    try:
        in_use = profile.models.in_use()
        return profile.models.card(in_use.number) if in_use else None
    except (SpellerError, FileNotFoundError):
        return None


def keep_model(profile: Profile, model: Model) -> int:
    """Save a model and return its number. It is used unless the present one is safer."""
    used = _may_replace(profile, model.card)
    if used:
        follow_pace(profile, model.card)
    return profile.models.add(model, use=used)


def follow_pace(profile: Profile, card: ModelCard) -> None:
    """Give a new person the published studies' timing, if the model was trained at that."""
    if profile.settings.timing == SHORT_TRIAL and card.recipe.timing.decide_s == Timing().decide_s:
        profile.change(timing=Timing())


def objection_to(profile: Profile, number: int) -> str:
    """Why an operator should think twice before using that model; empty if there is no reason."""
    card, old = profile.models.card(number), card_in_use(profile)
    if not card.score.usable:
        return "" if old and profile.models.in_use() == InUse(number, overridden=True) else UNUSABLE
    if old is not None and _is_real(old) and not _is_real(card):
        return STAND_IN
    later = refuted_by(profile, number) if card != old else None
    return REFUTED.format(number=later) if later else ""


def refuted_by(profile: Profile, number: int) -> int | None:
    """The newest model trained on this one's runs and more, if it fails where this one passed."""
    card = profile.models.card(number)
    for later in reversed(profile.models.numbers()):
        with suppress(SpellerError):  # a damaged card says nothing of the others
            if _extends(new := profile.models.card(later), card):
                return later if card.score.usable and not new.score.usable else None
    return None


def check_warning(profile: Profile) -> str:
    """A warning if the last check failed and no calibration has followed; else empty."""
    card, runs = card_in_use(profile), profile.runs.all()
    if card is None:
        return ""
    origin, used = card.origin, {use.run for use in card.recipe.runs}
    for notes in reversed(runs):
        if notes.score and notes.origin is origin and not notes.undecided:
            return "" if notes.score.usable else CHECK_FAILED.format(when=when(notes.created))
        if notes.id in used:
            break
    return ""


def _may_replace(profile: Profile, new: ModelCard) -> bool:
    old = card_in_use(profile)
    if old is None:
        return True
    if _is_real(old) != _is_real(new):
        return _is_real(new)
    in_use = profile.models.in_use()
    if old.score.usable:
        return new.score.usable or _extends(new, old)
    return new.score.usable or not (in_use and in_use.overridden)


def _extends(new: ModelCard, old: ModelCard) -> bool:
    """Whether `new` adds runs to the same calibration. A top-up from one check does not count."""
    more = {use.run for use in old.recipe.runs} < {use.run for use in new.recipe.runs}
    same = set(old.recipe.classes) == set(new.recipe.classes)
    return more and same and not new.recipe.runs[-1].today


def _is_real(card: ModelCard) -> bool:
    return card.origin is Origin.SENSOR
