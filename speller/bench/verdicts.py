"""Scores and advice in an operator's words."""

from dataclasses import replace
from datetime import datetime
from typing import TYPE_CHECKING

from decoding.scoring import Score
from drivers.recording import Origin
from speller.bedside.expectations import first_pace, pace_in_words, pace_with
from speller.bench.selection import WHOSE
from speller.bench.tasks import titles
from speller.models.model import ModelCard
from speller.profiles.settings import Settings
from speller.switches.estimates import PRACTICAL_MINUTES

if TYPE_CHECKING:
    from decoding.advice import Advice

SCORE_HEADINGS = ("Trials", "Right", "95% interval", "Chance", "p")
BLOCK_S = 240
TRY = "Record more blocks, refit the sensor, try other tasks, or try at another time of day."
REPLAYED = " A replayed trial can come twice, which flatters this."


def when(moment: datetime) -> str:
    """A date and time in the local zone, to the minute."""
    return f"{moment.astimezone():%Y-%m-%d %H:%M}"


def p_value(p: float) -> str:
    """A p-value for a table, like "0.03" or "< 0.001"."""
    return "< 0.001" if p < 0.001 else f"{p:.2g}"


def p_is(p: float) -> str:
    """A p-value for a sentence, like "p = 0.03" or "p < 0.001"."""
    return f"p {p_value(p)}" if p < 0.001 else f"p = {p_value(p)}"


def score_cells(score: Score) -> tuple[str, ...]:
    """A score's row under `SCORE_HEADINGS`."""
    low, high = score.interval
    shares = f"{score.accuracy:.0%}", f"{low:.0%} to {high:.0%}", f"{score.chance:.0%}"
    return (str(score.trials), *shares, p_value(score.p_value))


def score_line(score: Score, origin: Origin) -> str:
    """A score in two sentences, which say so if the trials were simulated or replayed."""
    trials, right, interval, chance, _ = score_cells(score)
    whose = "" if origin is Origin.SENSOR else f"{WHOSE[origin]} "
    return (
        f"{right} right on {trials} {whose}trials that it did not learn from "
        f"(95% interval {interval}). Chance is {chance}; {p_is(score.p_value)}."
    ) + REPLAYED * (origin is Origin.RECORDED)


def minutes_in_words(score: Score) -> str:
    """How long a message is expected to take, for a table."""
    if (minutes := score.minutes_per_message) is None:
        return "too weak a signal to talk with"
    return f"about {minutes:.1f} minutes" + ", too slow to be practical" * (
        minutes > PRACTICAL_MINUTES
    )


def is_practical(card: ModelCard, settings: Settings) -> bool:
    """Whether the person can talk with that model now, at a pace that is worth their effort."""
    pace = first_pace(card, settings)
    return pace is not None and pace.practical


def pace_line(card: ModelCard, settings: Settings) -> str:
    """How long choosing will take, or why it would not work and what to try."""
    if not card.score.usable:
        return "Any message would be chance."
    first, later = first_pace(card, settings), pace_with(card, settings)
    if first is None or later is None:
        return f"The tasks are told apart too poorly to choose a message in reasonable time. {TRY}"
    if not first.practical:
        return f"{pace_in_words(first)} That is too slow to be practical. {TRY}"
    at_first = f" The first messages take about {first.message_minutes():.1f}, as the model learns."
    return pace_in_words(later) + at_first * (later != first)


def more_blocks_line(card: ModelCard, settings: Settings) -> str:
    """What further calibration would gain; empty if there is no pace to improve on."""
    if (pace := first_pace(card, settings)) is None or card.recipe.method != "default":
        return ""
    one, three = (
        1 - pace.after_more(trials, card.score).message_minutes() / pace.message_minutes()
        for trials in (BLOCK_S / pace.trial_s, 3 * BLOCK_S / pace.trial_s)
    )
    return (
        f"One more block should make the first messages {one:.0%} quicker, and three {three:.0%}."
    )


def advice_line(advice: "Advice") -> str:
    """Whether more calibration would help, and which tasks to drop, if any."""
    outlook = replace(advice, drop=()).text
    if not advice.drop:
        return outlook
    return (
        f"{outlook} So far, this person does best without {titles(advice.drop)}: keeping "
        f"{titles(advice.keep)} gives about {advice.bits_per_minute:.1f} bits a minute."
    ) + " Another block may change that." * advice.more_would_help
