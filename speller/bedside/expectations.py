"""How long this person can expect choosing to take, by their model's held-out result."""

from dataclasses import dataclass

from speller.menus.tree import MenuSet
from speller.models.model import ModelCard
from speller.profiles.profile import Profile
from speller.profiles.settings import Settings
from speller.rehearsal import estimates
from speller.switches.options import Options


@dataclass(frozen=True)
class Pace:
    bits: float  # a trial
    trial_minutes: float
    options: Options

    @property
    def in_words(self) -> str:
        message = estimates.message_trials(self.bits, self.options) * self.trial_minutes
        answer = estimates.answer_trials(self.bits, self.options) * self.trial_minutes
        return f"A message takes about {message:.1f} minutes, and a yes or no {answer:.1f}."


def pace_with(card: ModelCard, settings: Settings) -> Pace | None:
    """None if the model tells too little to talk with."""
    if not card.score.usable or (bits := estimates.bits_of(card.score)) is None:
        return None
    trial_s = settings.timing.read_s + card.recipe.timing.decide_s
    return Pace(bits, trial_s / 60, settings.switch_options)


def pace_of(profile: Profile) -> Pace | None:
    """With the model in use."""
    in_use = profile.models.in_use()
    return pace_with(profile.models.card(in_use.number), profile.settings) if in_use else None


def minutes_by_tile(profile: Profile, menus: MenuSet) -> dict[str, float] | None:
    if (pace := pace_of(profile)) is None:
        return None
    options, uses = profile.settings.switch_options, profile.history.use_counts()
    trials = estimates.trials_by_tile(menus, pace.bits, options, uses)
    return {tile: count * pace.trial_minutes for tile, count in trials.items()}
