"""A person across days: the accuracy of checks and calibrations, and the speed of talking."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from statistics import mean

from decoding.scoring import Score
from drivers.recording import Origin
from speller.models.model import ModelCard
from speller.profiles.history import ROUTES, Entry
from speller.profiles.profile import Profile
from speller.switches.switch import Meaning

LATEST_ENTRIES = 5000


@dataclass(frozen=True)
class Measurement:
    """The score of one check or calibration."""

    created: datetime
    is_check: bool
    origin: Origin
    score: Score


def across_days(profile: Profile) -> list[Measurement]:
    """Each check and each day's last calibration, oldest first. Top-ups are left out."""
    runs = profile.runs.all()
    cards = [profile.models.card(number) for number in profile.models.numbers()]
    calibrations = [
        Measurement(card.created, False, card.origin, card.score)
        for card in cards
        if not any(use.today for use in card.recipe.runs)
    ]
    last_of_day = {(each.created.date(), each.origin): each for each in calibrations}
    checks = [Measurement(run.created, True, run.origin, run.score) for run in runs if run.score]
    return sorted([*last_of_day.values(), *checks], key=lambda each: each.created)


@dataclass(frozen=True)
class TalkDay:
    """One day's talking through the sensor."""

    day: date
    messages: int  # and answers
    minutes: float | None  # for one from the menus, on average; None if there was none
    withdrawn: int
    trials_kept: int


def talk_by_day(profile: Profile, card: ModelCard) -> list[TalkDay]:
    """Each day's talking with that model's origin, oldest first, timed at its pace."""
    trial_minutes = (profile.settings.timing.read_s + card.recipe.timing.decide_s) / 60
    kept = profile.learning(card.origin).trials_by_day()
    said: defaultdict[date, list[Entry]] = defaultdict(list, {day: [] for day in kept})
    for entry in profile.history.entries(LATEST_ENTRIES):
        if entry.route is ROUTES[card.origin] and entry.meaning is not Meaning.NO_ANSWER:
            said[entry.time.date()].append(entry)
    days = []
    for day, entries in sorted(said.items()):
        trials = [entry.trials for entry in entries if entry.tile and not entry.question]
        minutes = mean(trials) * trial_minutes if trials else None
        withdrawn = sum(entry.withdrawn for entry in entries)
        days.append(TalkDay(day, len(entries), minutes, withdrawn, kept.get(day, 0)))
    return days
