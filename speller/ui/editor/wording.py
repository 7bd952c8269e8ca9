"""The editor's phrases, into which users' own words go in any script."""

import re

from speller.ui.patient.lettering import is_right_to_left


def isolated(text: str) -> str:
    """Right-to-left text keeps its own order, and its punctuation, among left-to-right words."""
    return f"\u2067{text}\u2069" if is_right_to_left(text) else text


def quotes_isolated(sentence: str) -> str:
    return re.sub("(?<=“)[^”]+", lambda quoted: isolated(quoted[0]), sentence)
