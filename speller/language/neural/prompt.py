"""What the network reads before the person's text: examples, then the conversation so far."""

from collections.abc import Sequence
from typing import NamedTuple

from speller.language import bundled
from speller.language.text import normalise

RECENT_EXCHANGES = 3
_LONGEST_TURN = 200  # characters; of a longer one, only the end is read


class Exchange(NamedTuple):
    """A message of the person's, and what was said to them before it, if anything."""

    question: str
    message: str


def write_prompt(code: str, recent: Sequence[Exchange], question: str) -> str:
    """A dialogue that breaks off where the person, B, is about to speak. `recent` is oldest first.

    Their turns are written as the keyboard types them, so the network expects more of the same.
    """
    heading, *lines = bundled.prompt_lines(code)
    examples = [Exchange(*line.rpartition("\t")[::2]) for line in lines]
    alike = [example for example in examples if bool(example.question) == bool(question)]
    turns = [heading, ""]
    for asked, message in (*alike, *recent[-RECENT_EXCHANGES:]):
        turns += [*_said_to_them(asked), f"B: {_shortened(normalise(message, code)).rstrip('.')}"]
    return "\n".join([*turns, *_said_to_them(question), "B:"])


def _said_to_them(question: str) -> list[str]:
    return [f"A: {_shortened(question)}"] if question else []


def _shortened(turn: str) -> str:
    return " ".join(filter(str.isprintable, turn.split()))[-_LONGEST_TURN:]
