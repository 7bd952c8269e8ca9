"""Learning in use: speed across days, what has been learned, and the ways to stop or undo it."""

from collections.abc import Sequence
from datetime import date

from speller.bench.adoption import card_in_use
from speller.bench.days import TalkDay, talk_by_day
from speller.bench.verdicts import when
from speller.models.learning import can_learn
from speller.models.model import ModelCard
from speller.profiles.learning import MOST_TRIALS
from speller.ui.caregiver.fields import Fields
from speller.ui.controls import STRETCH, button, card, column, confirm, label, row
from speller.ui.operator.desk import Desk, SetUpStep
from speller.ui.operator.table import Table

HEADINGS = ("Day", "Messages", "Minutes a message", "Withdrawn", "Trials kept to learn from")
ABOUT = (
    "Each spoken message shows which task was done in the trials that led to it. The model learns "
    "from those, so it follows the sensor's fit with no check. It forgets messages that are "
    f"withdrawn or deleted, and keeps at most {MOST_TRIALS} trials."
)


class LearningStep(SetUpStep):
    """Shows what the model in use has learned from talking, and turns that off or undoes it."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._card: ModelCard | None = None
        self._days: list[TalkDay] = []
        self._fields = Fields(self.bedside)
        self.switch = self._fields.check("Learn while the person talks", "learning")
        self.summary, self.table = label(), Table("Talking across days", HEADINGS)
        self.back_button = button("Go back to before this day…", self._ask_to_go_back)
        self.forget_button = button("Go back to the calibration…", self._ask_to_forget)
        top = card(self.switch, label(ABOUT, "muted"), self.summary)
        buttons = row(self.back_button, self.forget_button, STRETCH)
        self.setLayout(column(top, (self.table, 1), buttons))

    @property
    def guidance(self) -> str:
        if not self._days:
            return "Once the person has talked, their speed on each day is shown here."
        return "If messages have become slower for days, look at the fit and run a check."

    def refresh(self) -> None:
        """List the days of talk with the model in use, newest first."""
        self._fields.refresh()
        self._card = card_in_use(self.profile)
        self._days = talk_by_day(self.profile, self._card)[::-1] if self._card else []
        self.table.fill(map(_cells, self._days))
        self.summary.setText(self._summary())

    def tick(self) -> None:
        """Enable each way back while it has something to go back from."""
        self.back_button.setEnabled(0 <= self.table.place < len(self._days))
        self.forget_button.setEnabled(any(day.trials_kept for day in self._days))

    def _summary(self) -> str:
        if self._card is None:
            return "This person has no model yet."
        if not can_learn(self._card):
            return "Only a usable model of the default method learns in use."
        learned = self.profile.learning(self._card.origin).learned(self._card)
        if learned is None:
            return "The model in use is as it was calibrated."
        return (
            f"The model in use has learned from {learned.trials} trials of talk, "
            f"last on {when(learned.time)}."
        )

    def _ask_to_go_back(self) -> None:
        day = self._days[self.table.place].day
        self._confirm(f"Forget what the model learned on {day} and since?", day)

    def _ask_to_forget(self) -> None:
        self._confirm("Forget all that the model has learned from talking?", date.min)

    def _confirm(self, question: str, day: date) -> None:
        def forget() -> None:
            if self._card:
                self.bedside.forget_learning(self._card.origin, day)

        confirm(self, f"{question} The history stays.", "Forget", self.desk.action(forget))


def _cells(day: TalkDay) -> Sequence[str]:
    minutes = "" if day.minutes is None else f"{day.minutes:.1f}"
    return (str(day.day), str(day.messages), minutes, str(day.withdrawn), str(day.trials_kept))
