"""How well a pair fits, as a word, a shape and a colour together."""

from collections.abc import Sequence
from enum import StrEnum

from drivers.quality import PairQuality
from speller.ui.theme import theme
from speller.wording import listed

MOST_NAMES = 8


class Grade(StrEnum):
    """How well a pair fits, from the least urgent to the most."""

    UNRATED = "Not rated yet"
    GOOD = "Good"
    WEAK = "Faint"
    POOR = "Poor"

    @property
    def shape(self) -> str:
        """The symbol that tells the grades apart without colour."""
        return dict(zip(Grade, "○●▲✖", strict=True))[self]

    @property
    def look(self) -> str:
        """The name of the style sheet's look for this grade."""
        return dict(zip(Grade, ("muted", "good", "caution", "bad"), strict=True))[self]

    @property
    def colour(self) -> str:
        """The look's colour in the present theme."""
        return str(getattr(theme(), self.look))


def grade_of(pair: PairQuality) -> Grade:
    """The grade that a pair's quality gets on the map."""
    return Grade.POOR if pair.poor else Grade.WEAK if pair.weak else Grade.GOOD


def verdict(pairs: Sequence[PairQuality]) -> tuple[Grade, str]:
    """The grade of the whole fit, and a sentence on what to do next."""
    poor, count = sum(pair.poor for pair in pairs), len(pairs)
    if 2 * poor > count:
        return Grade.POOR, f"Poor pairs: {poor} of {count}. Check that the sensor is on the head."
    if all(pair.poor for pair in pairs if not pair.short):
        return Grade.POOR, "No pair that sees the brain is usable. Mend those before you carry on."
    if poor:
        return Grade.WEAK, f"Poor pairs: {poor} of {count}. Mend them if you can, then carry on."
    if any(pair.weak for pair in pairs):
        return Grade.GOOD, "Every pair is usable. You can carry on."
    if all(pair.coupling is None for pair in pairs):
        return Grade.GOOD, "No fault found, but this signal cannot show skin contact."
    return Grade.GOOD, "Every pair is good. You can carry on."


def advice_lines(pairs: Sequence[PairQuality]) -> list[str]:
    """One line for each thing to do, with the pairs that need it; poor pairs come first."""
    groups: dict[tuple[Grade, str], list[str]] = {}
    for pair in sorted(pairs, key=lambda pair: (not pair.poor, pair.advice)):
        if pair.advice:
            groups.setdefault((grade_of(pair), pair.advice), []).append(pair.name)
    return [
        f"{grade.shape} {listed(names, MOST_NAMES)}: {advice}"
        for (grade, advice), names in groups.items()
    ]


def describe(pair: PairQuality) -> str:
    """One pair's name, grade, skin contact and advice, as a line of text."""
    pulse = "" if pair.coupling is None else f" (skin contact {max(0, pair.coupling):.0%})"
    name = f"{pair.name}, a short pair" if pair.short else pair.name
    return f"{name}: {grade_of(pair).lower()}{pulse}. {pair.advice}".strip()
