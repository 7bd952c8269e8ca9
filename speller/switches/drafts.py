"""Between the belief on the keyboard and the draft, its small and storable summary."""

from collections.abc import Iterator
from itertools import accumulate, pairwise, takewhile
from operator import mul

from speller.switches.belief import Belief
from speller.switches.pages import Page
from speller.switches.switch import Draft

SURE = 0.9999
DOUBTED_CHARACTERS = 12  # the earlier ones are taken to be sure
MEANT = 0.95
WANTED_AGAIN = 0.85  # the belief that one who comes back to the keyboard wants no new sentence


def draft_on(page: Page, belief: Belief) -> Draft:
    """The draft that a page of the keyboard stands for."""
    last = len(page.address)
    lengths = range(last - min(len(page.text), DOUBTED_CHARACTERS), last + 1)
    masses = [belief.under(page.address[:length]) for length in lengths]
    return Draft(page.text, tuple(min(b / a, 1.0) for a, b in pairwise(masses)), showing=True)


def sure_text(draft: Draft) -> str:
    """The draft without its doubtful end."""
    sure = list(takewhile(lambda belief: belief >= MEANT, accumulate(draft.beliefs, mul)))
    return draft.text[: max(len(draft.text) - len(draft.beliefs) + len(sure), 0)]


def shared_start(one: str, other: str) -> str:
    """The longest common prefix of two texts."""
    alike = takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False))
    return one[: len(list(alike))]


def grows(draft: Draft, text: str) -> bool:
    """Whether `text` is worth keeping even while the keyboard is in doubt: it loses nothing."""
    return len(text) > len(draft.text) and (draft.showing or text.startswith(draft.text))


def put_away(draft: Draft) -> Draft:
    """The draft once the keyboard is left; empty if noise alone may have typed its letters."""
    meant = any(belief >= MEANT for _, belief in beliefs_in(draft))
    return Draft(draft.text, draft.beliefs) if meant else Draft()


def beliefs_in(draft: Draft) -> Iterator[tuple[str, float]]:
    """Each beginning of the text, and the belief in its last character given those before."""
    beliefs = ([SURE] * len(draft.text) + list(draft.beliefs))[len(draft.beliefs) :]
    for length, belief in enumerate(beliefs, 1):
        if length == 1 and not draft.showing:
            belief = WANTED_AGAIN
        yield draft.text[:length], min(belief, SURE) if belief > 0.5 else 0.5
