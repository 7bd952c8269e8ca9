"""At a glance: is the sensor working, what is the patient doing, and what did they say?"""

from datetime import date

from speller.bedside.bedside import Bedside
from speller.profiles.history import OWN_ROUTES, Entry
from speller.switches.switch import Activity, Meaning
from speller.tasks.translations import tr, tr_noop
from speller.ui.controls import LabelLook
from speller.ui.scenes import NO_ANSWER

ShortStatus = tuple[str, LabelLook]

_ACTIVITIES: dict[Activity, ShortStatus] = {
    Activity.CHOOSING: (tr_noop("Choosing"), "good"),
    Activity.RESTING: (tr_noop("Resting"), "muted"),
    Activity.STANDBY: (tr_noop("Resting, screen dimmed"), "muted"),
    Activity.PAUSED: (tr_noop("Paused by the patient, who can still wake it or call"), "muted"),
}


def sensor_status(bedside: Bedside) -> ShortStatus:
    """The sensor's state in a few translated words, and the look to show them in."""
    if bedside.sensor is None:
        return tr("○ No sensor"), "muted"
    if bedside.sensor.feed.fault or bedside.fault:
        return tr("✕ Sensor problem"), "bad"
    if not bedside.sensor.feed.live:
        return tr("○ Connecting…"), "muted"
    if failed := bedside.talk.failed_pairs if bedside.talk else 0:
        return tr("▲ {failed} of the sensor's pairs failed", failed=failed), "caution"
    return tr("● Sensor connected"), "good"


def patient_status(bedside: Bedside) -> ShortStatus:
    """What the patient is doing in a few translated words, and the look to show them in."""
    if bedside.speaker.ringing:
        return tr("Calling for help"), "bad"
    if bedside.in_cued_run:
        return tr("Calibrating"), "caution"
    if bedside.fault or bedside.unseen or (bedside.talk and not bedside.talk.sensor.feed.live):
        return tr("Waiting"), "caution"
    if bedside.announcer.showing and (bedside.talk or bedside.by_switch):
        return tr("Message on screen"), "good"
    if bedside.talk is None:
        return (
            (tr("Choosing by switch"), "good")
            if bedside.by_switch
            else (tr("Not listening"), "muted")
        )
    if bedside.switchboard.question:
        return tr("Answering"), "good"
    if bedside.switchboard.open_question:
        return tr("Replying"), "good"
    activity, look = _ACTIVITIES[bedside.switchboard.menu_switch.activity]
    return tr(activity), look


def certainty(probability: float | None) -> str:
    """A probability as a percentage, rounded down and at most 99.9%; empty for None."""
    if probability is None:
        return ""
    return tr("{percent:g}%", percent=min(int(probability * 1000), 999) / 10)


def entry_in_words(entry: Entry) -> str:
    """An entry's text. Anything but the person's own standing words is put in brackets."""
    if entry.meaning is Meaning.NO_ANSWER:
        return f"({tr(NO_ANSWER)})"
    return (
        tr("(Taken back: \u2068{text}\u2069)", text=entry.text) if entry.withdrawn else entry.text
    )


def about_entry(entry: Entry) -> str:
    """When and how it was said, every reason to doubt it, and what it answers."""
    parts = [_time_of(entry), *_doubts(entry)]
    if entry.meaning is not Meaning.NO_ANSWER:
        parts[0] = tr("Said at {time}", time=parts[0])
        decoded = tr(
            "{sure} sure, {trials} trials", sure=certainty(entry.probability), trials=entry.trials
        )
        parts.append(tr("Chosen by hand") if entry.probability is None else decoded)
    if entry.question:
        parts.append(tr("Asked: \u2068{question}\u2069", question=entry.question))
    return " · ".join(parts)


def entry_in_brief(entry: Entry) -> str:
    """One line for a list: the time, any doubts, the question if there was one, and the words."""
    doubts = "".join(f"[{doubt}] " for doubt in _doubts(entry))
    asked = f"\u2068{entry.question}\u2069 → " if entry.question else ""
    return f"{_time_of(entry)}  {doubts}{asked}\u2068{entry_in_words(entry)}\u2069"


def _time_of(entry: Entry) -> str:
    time = entry.time.astimezone()
    return f"{time:%H:%M}" if time.date() == date.today() else f"{time:%Y-%m-%d %H:%M}"


def _doubts(entry: Entry) -> list[str]:
    doubts = {
        tr("Stand-in"): entry.route not in OWN_ROUTES,
        tr("Unverified"): entry.unverified,
        tr("After a failed check"): entry.after_failed_check,
    }
    return [doubt for doubt, applies in doubts.items() if applies]
