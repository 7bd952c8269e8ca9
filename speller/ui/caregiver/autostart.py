"""The setting that starts Speller with the computer. It is this computer's, whoever is open."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from speller import autostart
from speller.errors import EXPECTED_ERRORS, explain
from speller.tasks.translations import tr, tr_noop
from speller.ui.controls import card, column, label, named, show_text

ABOUT = tr_noop(
    "After a restart, Speller opens the last person and goes on where it was. "
    "The computer must log in by itself."
)


class AutostartCard(QWidget):
    """Shows what the system will do, since its own settings can change that too."""

    def __init__(self) -> None:
        super().__init__()
        name = tr("Start with the computer")
        self._on, self._problem = named(QCheckBox(name), name), label()
        self._on.clicked.connect(self._turn)
        self._problem.hide()
        heading = label(tr("This computer"), "heading")
        self.setLayout(column(card(heading, self._on, label(tr(ABOUT), "muted"), self._problem)))

    def showEvent(self, event: QShowEvent) -> None:
        self._on.setChecked(autostart.is_on())

    def _turn(self, on: bool) -> None:
        problem = ""
        try:
            autostart.turn(on)
        except EXPECTED_ERRORS as error:
            problem = explain(error)
        show_text(self._problem, problem, "bad")
        self._on.setChecked(autostart.is_on())
