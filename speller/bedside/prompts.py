"""A view in words, for a person whose eyes are closed."""

from collections import defaultdict
from dataclasses import dataclass

from drivers.recording import REST
from speller.switches.switch import Layout, Role, ShownTile, View
from speller.tasks.catalogue import task_named
from speller.tasks.translations import translated

_SIGNS = {
    "'": "apostrophe",
    ".": "full stop",
    ",": "comma",
    "?": "question mark",
    "!": "exclamation mark",
    "-": "hyphen",
}
_RECALLED_WORDS = 3


@dataclass(frozen=True)
class Prompter:
    """Words the spoken prompts of a trial."""

    language: str = "en"
    rest: str = REST  # the task that this person rests with
    seed: int = 0  # of the trial's problems

    def prompt(self, view: View, before: View | None = None) -> str:
        """Like "Drink. Water, Juice: Left hand. Anything else: Subtract."

        Where they are is said only if it has changed since the view `before`.
        """
        if view.cue is not None:
            return f"{self.title(view.cue)}."
        named = defaultdict(list)
        for tile in view.tiles:
            if tile.task and tile.task != view.otherwise:
                named[tile.task].append(self._name_among(tile, view))
        if view.otherwise:
            named[view.otherwise] = [translated("Anything else", self.language)]
        moved = before is None or self._place(view) != self._place(before)
        parts = [self.warning(view), self._place(view) if moved else ""]
        if before is None and REST in named and view.otherwise != REST:
            parts.insert(0, translated("Resting picks a tile too", self.language))
        parts += [f"{', '.join(names)}: {self.title(task)}" for task, names in named.items()]
        return " ".join(part if part[-1] in ".?!" else f"{part}." for part in parts if part)

    def warning(self, view: View) -> str:
        """What is about to be said, and how to stop it; empty if nothing is nearly sure."""
        if (tile := view.about_to_say) is None:
            return ""
        about = translated("About to say", self.language)
        stop = translated("To stop it, choose anything else.", self.language)
        return f"{about}, {tile.says.rstrip('.')}{'' if tile.says[-1] in '?!' else '.'} {stop}"

    def title(self, name: str) -> str:
        """A task's spoken title, with its problem if that can be heard."""
        task = task_named(self.rest if name == REST else name, self.language)
        problem = task.problem_at(self.seed, 0)
        return f"{task.title} {problem.spoken if problem else ''}".strip()

    def name(self, tile: ShownTile) -> str:
        """What a tile is called in a prompt: its cue, its label, or a spelled character."""
        if tile.role is Role.CHARACTER and len(tile.label) == 1:
            return self._spelled(tile.label)
        if tile.role is Role.WORD and len(tile.label) == 1:  # it sounds like its letter
            return f"{translated('the word', self.language)} {tile.label}"
        return (tile.cue or tile.label).rstrip(".?!")

    def _name_among(self, tile: ShownTile, view: View) -> str:
        """The way back must not sound like "Back or hips", nor begin like "Go back to bed"."""
        name = self.name(tile)
        if tile.role is Role.BACK and view.layout is Layout.MENU:
            name = translated("Go back", self.language)
            others = (self.name(other).casefold() for other in view.tiles if other is not tile)
            if any(other.startswith(name.casefold()) for other in others):
                return translated("Previous menu", self.language)
        return name

    def _place(self, view: View) -> str:
        if view.layout is Layout.STANDBY:
            return ""
        if view.layout is Layout.QUESTION:  # every answer, as a trial names only a few
            answers = (self.name(tile) for tile in view.tiles if tile.role is Role.MESSAGE)
            return f"{view.path[-1]} {', '.join(answers)}"
        if view.layout is not Layout.KEYBOARD or not view.text:
            return view.path[-1] if view.path else ""
        *words, begun = view.text.split(" ")
        typed = " ".join([*words[-_RECALLED_WORDS:], *map(self._spelled, begun)])
        return f"{translated('So far', self.language)}, {typed}"

    def _spelled(self, symbol: str) -> str:
        if symbol in _SIGNS:
            return translated(_SIGNS[symbol], self.language)
        return symbol.upper() if len(symbol.upper()) == 1 else symbol
