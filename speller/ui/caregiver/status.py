"""At a glance: is the sensor well, and what is the patient doing?"""

from speller.bedside.announcer import Said
from speller.bedside.bedside import Bedside
from speller.switches.switch import Activity, Meaning
from speller.ui.controls import LabelLook
from speller.ui.scenes import NO_ANSWER

Status = tuple[str, LabelLook]

_ACTIVITIES: dict[Activity, Status] = {
    Activity.CHOOSING: ("Choosing", "good"),
    Activity.RESTING: ("Resting", "muted"),
    Activity.STANDBY: ("Resting, screen dimmed", "muted"),
    Activity.PAUSED: ("Paused by the patient", "muted"),
}


def sensor_status(bedside: Bedside) -> Status:
    if bedside.sensor is None:
        return "○ No sensor", "muted"
    if bedside.sensor.feed.fault or bedside.fault:
        return "✕ Sensor problem", "bad"
    if not bedside.sensor.feed.live:
        return "○ Connecting…", "muted"
    if failed := bedside.talk.failed_pairs if bedside.talk else 0:
        return f"▲ {failed} of the sensor's pairs failed", "caution"
    return "● Sensor well", "good"


def patient_status(bedside: Bedside) -> Status:
    if bedside.speaker.ringing:
        return "Calling for help", "bad"
    if bedside.in_cued_run:
        return "Calibrating", "caution"
    if bedside.talk is None:
        return ("Choosing by switch", "good") if bedside.by_switch else ("Not listening", "muted")
    if bedside.switchboard.question:
        return "Answering", "good"
    return _ACTIVITIES[bedside.switchboard.menu_switch.activity]


def certainty(probability: float | None) -> str:
    """Never rounded up to a certainty that it lacks."""
    return "" if probability is None else f"{min(int(probability * 1000), 999) / 10:g}%"


def said_in_words(said: Said) -> str:
    outcome = said.outcome
    asked = f"{outcome.question}  " if outcome.question else ""
    if outcome.meaning is Meaning.NO_ANSWER:
        return f"{asked}{NO_ANSWER}."
    how = f"{certainty(outcome.probability)} sure, {outcome.trials} trials"
    how = "by hand" if outcome.probability is None else how
    return f"{asked}“\u2068{outcome.text}\u2069” ({how}{', unverified' * said.unverified})"
