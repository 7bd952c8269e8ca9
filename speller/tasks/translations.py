"""What the patient reads and hears, in their language. The table is model-written."""

import csv
from functools import cache

from assets import ASSETS


def translated(english: str, language: str) -> str:
    """A phrase or a language that the table lacks stays in English."""
    return phrases().get(english, {}).get(language, english)


@cache
def phrases() -> dict[str, dict[str, str]]:
    """By English phrase, then by language."""
    lines = (ASSETS / "patient-phrases.txt").read_text(encoding="utf-8").splitlines()
    return {row["en"]: row for row in csv.DictReader(lines, delimiter="|")}
