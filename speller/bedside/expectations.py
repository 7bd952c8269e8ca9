"""How long this person can expect choosing to take, by their model's held-out result."""

from dataclasses import replace

import numpy as np

from decoding.scoring import Score
from drivers.recording import Origin
from speller.menus.tree import MenuSet
from speller.models.learning import can_learn
from speller.models.model import ModelCard
from speller.profiles.profile import Profile
from speller.profiles.settings import Settings
from speller.rehearsal.reference import bits_at
from speller.switches.dealing import answers_of
from speller.switches.estimates import Pace, pace_by

TRIALS_OF_TALK = 300  # about twenty messages
LATE_GAIN = 1.25  # times the bits of a single trial, at the published studies' pace


def first_pace(card: ModelCard, settings: Settings) -> Pace | None:
    """Straight after the calibration. None if the model tells too little to talk with."""
    score = card.score if card.score.bits_with_rest is not None else _with_bits(card.score)
    trial_s = settings.timing.read_s + card.recipe.timing.decide_s
    return pace_by(score, trial_s, settings.options_with(card.score))


def pace_with(card: ModelCard, settings: Settings) -> Pace | None:
    """In the first days of talking, with what the model learns meanwhile."""
    pace = first_pace(card, settings)
    learns = settings.learning and can_learn(card) and card.origin is not Origin.RECORDED
    return pace.after_more(TRIALS_OF_TALK, card.score) if pace and learns else pace


def pace_of(profile: Profile) -> Pace | None:
    """With the model in use."""
    in_use = profile.models.in_use()
    return pace_with(profile.models.card(in_use.number), profile.settings) if in_use else None


def pace_in_words(pace: Pace) -> str:
    """For the settings and the result."""
    message, answer = pace.message_minutes(), pace.answer_minutes
    return f"A message takes about {message:.1f} minutes, and a yes or no {answer:.1f}."


def minutes_by_tile(profile: Profile, menus: MenuSet) -> dict[str, float] | None:
    """By tile id, for the editor."""
    pace = pace_of(profile)
    return pace.minutes_by_tile(menus, profile.history.use_counts()) if pace else None


def _with_bits(score: Score) -> Score:
    """Estimate the bits with and without rest, which an earlier release's score lacks."""
    answers = [score.classes.index(name) for name in answers_of(score.classes)]
    confusion = np.array(score.confusion)[np.ix_(answers, answers)]
    accuracy = float(np.mean(confusion.diagonal() / np.maximum(confusion.sum(axis=1), 1)))
    bits = min(score.bits_per_trial, bits_at(max(accuracy, 1 / len(answers)), len(answers)))
    gain = LATE_GAIN if score.method == "default" else 1.0
    return replace(score, bits_with_rest=gain * score.bits_per_trial, bits_without_rest=gain * bits)
