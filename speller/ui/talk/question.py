"""Type or pick a question, and its answers."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QLineEdit,
    QRadioButton,
    QWidget,
)

from speller.errors import SpellerError
from speller.profiles.profile import Profile
from speller.switches.question import MOST_ANSWERS
from speller.tasks.translations import tr, translated
from speller.ui.controls import label, named
from speller.ui.dialogs import FormDialog

READY_MADE: dict[str, tuple[str, ...]] = {
    "Are you in pain?": (),
    "Are you comfortable?": (),
    "Is it hard to breathe?": (),
    "Do you need suction?": (),
    "Do you want to be turned?": (),
    "Do you want to rest now?": (),
    "Did I understand you rightly?": (),
    "How bad is the pain?": ("No pain", "Mild", "Bad", "Unbearable"),
    "How warm are you?": ("Too cold", "Just right", "Too warm"),
}
RECALLED = 10
LONGEST_QUESTION = 200
LONGEST_ANSWER = 60


class QuestionDialog(FormDialog):
    """Asks the caregiver for a question: yes or no, open, or with answers of their own."""

    def __init__(
        self,
        profile: Profile,
        ask: Callable[[str, Sequence[str] | None], object],
        ask_openly: Callable[[str], object],
        parent: QWidget,
    ) -> None:
        super().__init__(parent, tr("Ask a question"), tr("Ask"))
        self._ask, self._ask_openly = ask, ask_openly
        self._ready_made = _ready_made_in(profile.settings.language)
        self.question = _question_box(profile, self._ready_made)
        self.yes_no = named(QRadioButton(tr("Yes, no, or “I don't know”")), tr("Yes or no"))
        self.openly = named(
            QRadioButton(tr("Open: they reply in their own words")), tr("Open question")
        )
        self.own = named(QRadioButton(tr("These answers:")), tr("Your own answers"))
        self.answers = [_answer_field(number) for number in range(1, MOST_ANSWERS + 1)]
        self._lay_out(profile.settings.choosing.question_minutes)
        self.yes_no.setChecked(True)
        self.question.textActivated.connect(self._fill_in)
        for field in self.answers:
            field.textEdited.connect(lambda: self.own.setChecked(True))

    def save(self) -> None:
        """Put the question to the patient."""
        question = " ".join(self.question.currentText().split())[:LONGEST_QUESTION]
        if not question:
            raise SpellerError(tr("There is no question yet. Type one, or pick one."))
        if self.openly.isChecked():
            self._ask_openly(question)
        else:
            answers = [each.text() for each in self.answers]
            self._ask(question, answers if self.own.isChecked() else None)

    def _lay_out(self, minutes: float) -> None:
        grid = QGridLayout()
        for place, field in enumerate(self.answers):
            grid.addWidget(field, *divmod(place, 2))
        note = tr(
            "Fewer answers are quicker. With no reliable answer after {minutes:g} minutes, "
            "Speller says so. An open question is answered from the "
            "menus or on the keyboard, and stands until then or until the screen dims.",
            minutes=minutes,
        )
        fields = (self.question, self.yes_no, self.openly, self.own, grid, label(note, "muted"))
        self.lay_out(tr("Type a question, or pick one from the list."), *fields)

    def _fill_in(self, question: str) -> None:
        if question in self._ready_made:
            answers = self._ready_made[question]
            (self.own if answers else self.yes_no).setChecked(True)
            for field, answer in zip(self.answers, (*answers, *[""] * MOST_ANSWERS), strict=False):
                field.setText(answer)


def _ready_made_in(language: str) -> dict[str, list[str]]:
    return {
        translated(question, language): [translated(answer, language) for answer in answers]
        for question, answers in READY_MADE.items()
    }


def _question_box(profile: Profile, ready_made: Iterable[str]) -> QComboBox:
    asked: list[str] = []
    with suppress(SpellerError):  # the History page says what is wrong with it
        asked = list(dict.fromkeys(e.question for e in profile.history.entries(500) if e.question))
    box = named(
        QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert), tr("Question")
    )
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.addItems(list(dict.fromkeys([*asked[:RECALLED], *ready_made])))
    box.setCurrentIndex(-1)
    return box


def _answer_field(number: int) -> QLineEdit:
    name = tr("Answer {number}", number=number)
    return named(QLineEdit(placeholderText=name, maxLength=LONGEST_ANSWER), name)
