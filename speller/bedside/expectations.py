"""How long this person can expect choosing to take, by their model's held-out result."""

from dataclasses import dataclass

from speller.menus.tree import MenuSet
from speller.profiles.profile import Profile
from speller.rehearsal import estimates


@dataclass(frozen=True)
class Pace:
    bits: float  # a trial
    trial_minutes: float


def pace_of(profile: Profile) -> Pace | None:
    """None without a usable model."""
    in_use = profile.models.in_use()
    card = profile.models.card(in_use.number) if in_use else None
    bits = estimates.bits_of(card.score) if card and card.score.usable else None
    if card is None or bits is None:
        return None
    return Pace(bits, (profile.settings.timing.read_s + card.recipe.timing.decide_s) / 60)


def minutes_by_tile(profile: Profile, menus: MenuSet) -> dict[str, float] | None:
    if (pace := pace_of(profile)) is None:
        return None
    options, uses = profile.settings.switch_options, profile.history.use_counts()
    trials = estimates.trials_by_tile(menus, pace.bits, options, uses)
    return {tile: count * pace.trial_minutes for tile, count in trials.items()}
