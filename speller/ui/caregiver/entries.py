"""An entry of the history, in the caregiver's words: what was said, when, and how surely."""

from datetime import date

from speller.profiles.history import OWN_ROUTES, Entry
from speller.switches.switch import Meaning
from speller.tasks.translations import tr
from speller.ui.scenes import NO_ANSWER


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
