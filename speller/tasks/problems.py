"""Random problems for the mental tasks. Where there are choices, exactly one is right."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

CHOICES = 4
COLOURS = ("RED", "BLUE", "GREEN", "YELLOW")
GRID = 3

# A colour's name only competes with its ink in a language that the person reads without thinking.
_COLOUR_WORDS = {
    "de": ("ROT", "BLAU", "GRÜN", "GELB"),
    "es": ("ROJO", "AZUL", "VERDE", "AMARILLO"),
    "fr": ("ROUGE", "BLEU", "VERT", "JAUNE"),
    "it": ("ROSSO", "BLU", "VERDE", "GIALLO"),
    "nl": ("ROOD", "BLAUW", "GROEN", "GEEL"),
    "pt": ("VERMELHO", "AZUL", "VERDE", "AMARELO"),
    "ru": ("КРАСНЫЙ", "СИНИЙ", "ЗЕЛЁНЫЙ", "ЖЁЛТЫЙ"),
}

Figure = frozenset[tuple[int, int]]  # the filled (row, column) blocks of the grid


@dataclass(frozen=True)
class Problem:
    """One question of a task, with any choices."""

    question: str | Figure
    choices: tuple[str | Figure, ...] = ()
    answer: int | None = None  # the place of the right choice
    ink: str | None = None  # one of COLOURS, for a question written in colour
    spoken: str = ""  # the question for the ear, if it need not be seen


def subtraction(rng: Random) -> Problem:
    """Three digits less one digit (Misawa 2014)."""
    first, second = rng.randint(100, 999), rng.randint(1, 9)
    result = first - second
    return _sum(rng, f"{first} − {second}", result, lambda: round(rng.gauss(result, 3)))


def serial_subtraction(rng: Random) -> Problem:
    """A start of three digits, and a step from 6 to 9 (Shin 2016)."""
    start, step = rng.randint(100, 999), rng.randint(6, 9)
    return Problem(f"{start} − {step} − {step} …", spoken=f"{start} minus {step}")


def alphabet(_rng: Random) -> Problem:
    """The silent alphabet, which is the same every time."""
    return Problem("A B C …")


def easy_addition(rng: Random) -> Problem:
    """Three digits plus two, with nothing to carry (Ang 2012)."""
    return _addition(rng, digits=3, carrying=False)


def hard_addition(rng: Random) -> Problem:
    """Four digits plus three, carrying at least once (Ang 2012)."""
    return _addition(rng, digits=4, carrying=True)


def stroop(rng: Random) -> Problem:
    """A colour's name in a random ink; the ink is the answer (Misawa 2014)."""
    ink = rng.choice(COLOURS)
    return Problem(rng.choice(COLOURS), COLOURS, COLOURS.index(ink), ink)


def colour_word(text: str, language: str) -> str:
    """One of COLOURS in that language. Any other text stays as it is."""
    words = _COLOUR_WORDS.get(language, COLOURS)
    return words[COLOURS.index(text)] if text in COLOURS else text


def graphic(rng: Random) -> Problem:
    """A figure, and choices of which one is that figure turned (Misawa 2014)."""
    # All have as many blocks, so that counting does not give the answer away.
    blocks = rng.choice((4, 5))
    figure = _figure(rng, blocks)
    choices = [rng.choice(rotations(figure))]
    while len(choices) < CHOICES:
        other = _figure(rng, blocks)
        if not _outlines(other) & set(map(_outline, choices)):
            choices.append(other)
    return _shuffled(rng, figure, list(choices))


def rotations(figure: Figure) -> list[Figure]:
    """The figure turned by 0, 90, 180 and 270 degrees."""
    turns = [figure]
    for _ in range(3):
        turns.append(frozenset((column, GRID - 1 - row) for row, column in turns[-1]))
    return turns


def _figure(rng: Random, blocks: int) -> Figure:
    return frozenset(divmod(place, GRID) for place in rng.sample(range(GRID * GRID), blocks))


def _outline(figure: Figure) -> Figure:
    """The figure pushed into the corner: to the eye, a shifted figure is still the same one."""
    top, left = min(row for row, _ in figure), min(column for _, column in figure)
    return frozenset((row - top, column - left) for row, column in figure)


def _outlines(figure: Figure) -> set[Figure]:
    return {_outline(turned) for turned in rotations(figure)}


def _addition(rng: Random, digits: int, carrying: bool) -> Problem:
    while True:
        first, second = (rng.randrange(10 ** (n - 1), 10**n) for n in (digits, digits - 1))
        if _carries(first, second) == carrying:
            break
    # Slips in the tens and hundreds too, so that the last digit alone does not settle it.
    slips = [sign * size for size in (1, 10, 20, 10 ** (digits - 2)) for sign in (-1, 1)]
    result = first + second
    return _sum(rng, f"{first} + {second}", result, lambda: result + rng.choice(slips))


def _carries(first: int, second: int) -> bool:
    columns = zip(str(first)[::-1], str(second)[::-1], strict=False)
    return any(int(upper) + int(lower) > 9 for upper, lower in columns)


def _sum(rng: Random, question: str, result: int, guess: Callable[[], int]) -> Problem:
    numbers = [result]
    while len(numbers) < CHOICES:
        if (number := guess()) not in numbers:
            numbers.append(number)
    return _shuffled(rng, question, [str(number) for number in numbers])


def _shuffled(rng: Random, question: str | Figure, right_first: list[str | Figure]) -> Problem:
    choices = rng.sample(right_first, len(right_first))
    return Problem(question, tuple(choices), choices.index(right_first[0]))
