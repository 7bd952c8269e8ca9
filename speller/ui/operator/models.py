"""Every model that the person has had, to look at or to go back to."""

from speller.bench.selection import WHOSE
from speller.bench.tasks import titles
from speller.bench.verdicts import SCORE_HEADINGS, score_cells, when
from speller.errors import SpellerError
from speller.ui.controls import STRETCH, button, column, row
from speller.ui.operator.desk import RESULT, Desk, SetUpStep, use_model
from speller.ui.operator.table import Table

HEADINGS = ("Model", "Made", "Tasks", "Method", "Signal", *SCORE_HEADINGS[:2], "p", "State")


class ModelsStep(SetUpStep):
    """Lists the person's models, newest first."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._numbers: list[int] = []
        self.table = Table("Models", HEADINGS)
        self.use_button = button("Use this model", self._use)
        self.show_button = button("Show its result", self._show)
        self.setLayout(column(row(self.use_button, self.show_button, STRETCH), (self.table, 1)))

    @property
    def guidance(self) -> str:
        if not self._numbers:
            return "There is no model yet. Calibrate first."
        return "Models are kept as long as their runs. To go back to one, choose it and use it."

    def refresh(self) -> None:
        """List the stored models. One that cannot be read still gets a row."""
        self._numbers = self.profile.models.numbers()[::-1]
        self.table.fill(map(self._cells, self._numbers))
        self.table.choose(max(self.table.place, 0))

    def tick(self) -> None:
        """Enable the buttons while a model is selected."""
        for each in (self.use_button, self.show_button):
            each.setEnabled(self.table.place >= 0)

    def _cells(self, number: int) -> tuple[str, ...]:
        try:
            card, in_use = self.profile.models.card(number), self.profile.models.in_use()
        except SpellerError:  # the others can still be gone back to
            return (str(number), *[""] * (len(HEADINGS) - 2), "Cannot be read")
        trials, right, *_, p = score_cells(card.score)
        state = ["usable" if card.score.usable else "not usable"]
        state += ["topped up"] * any(use.today for use in card.recipe.runs)
        state = ["in use"] * (in_use is not None and in_use.number == number) + state
        what = titles(card.tasks), card.recipe.method, WHOSE[card.origin]
        return (
            str(number),
            when(card.created),
            *what,
            trials,
            right,
            p,
            ", ".join(state).capitalize(),
        )

    def _use(self) -> None:
        use_model(self, self.desk, self._numbers[self.table.place])

    def _show(self) -> None:
        self.desk.shown = self._numbers[self.table.place]
        self.desk.step_wanted.emit(RESULT)
