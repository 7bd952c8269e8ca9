"""A person's accuracy across days: every check, and each day's last calibration."""

from dataclasses import dataclass
from datetime import datetime

from decoding.scoring import Score
from drivers.recording import Origin
from speller.profiles.profile import Profile


@dataclass(frozen=True)
class Measurement:
    created: datetime
    is_check: bool
    origin: Origin
    score: Score


def across_days(profile: Profile) -> list[Measurement]:
    """Oldest first. A model that a check topped up is not measured again: its check is."""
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
