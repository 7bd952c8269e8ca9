"""What the editor knows of the person whose menus these are."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from speller.menus.tree import MenuSet
from speller.switches.switch import DEFAULTS, Options

Minutes = Callable[[MenuSet], Mapping[str, float] | None]  # by tile id; None if uncalibrated


@dataclass(frozen=True)
class Person:
    tasks: tuple[str, ...] = ()
    options: Options = DEFAULTS
    minutes: Minutes | None = None
    uses: Mapping[str, int] = field(default_factory=dict)
    text_scale: float = 1.0
