"""What all plots share, without matplotlib: colours, safe labels, and the finished image."""

from collections.abc import Sequence
from dataclasses import dataclass

from drivers.recording import REST

LONGEST_LABEL = 22
MARKERS = "o^sD"  # the shapes that mark the tasks on the screens


@dataclass(frozen=True)
class Palette:
    """A plot's colours, named as in the window's themes."""

    surface: str = "#ffffff"
    line: str = "#c2cad5"
    text: str = "#161b22"
    muted: str = "#556170"
    accent: str = "#0067a5"
    tasks: tuple[str, ...] = ("#0067a5", "#a85a00", "#a23b76", "#007a59")


PAPER = Palette()


@dataclass(frozen=True)
class Plot:
    """A finished plot. `image` holds a PNG or SVG file."""

    name: str
    title: str
    caption: str
    image: bytes


def class_style(palette: Palette, classes: Sequence[str], place: int) -> dict[str, str]:
    """The keywords that draw one class's line."""
    if classes[place] == REST:
        return {"color": palette.muted, "linestyle": "--"}
    return {"color": palette.tasks[place], "marker": MARKERS[place]}


def literal(name: str) -> str:
    """One short line that matplotlib draws as it stands, instead of as mathematics."""
    line = "".join(letter if letter.isprintable() else " " for letter in name)
    if len(line) > LONGEST_LABEL:
        line = f"{line[: LONGEST_LABEL - 7]}…{line[-6:]}"  # names often differ at the end
    return line.replace("$", r"\$")
