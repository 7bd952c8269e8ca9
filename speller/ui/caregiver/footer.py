"""The line under the patient's screen: what was last said, or what to do next."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from speller.bedside.bedside import Bedside
from speller.bedside.talk import Talk
from speller.switches.switch import Meaning
from speller.tasks.catalogue import task_named
from speller.ui.caregiver.status import Status, said_in_words
from speller.ui.controls import button, column, label, named, row, set_look

STALE = (
    "The model has gone stale, so choosing has slowed down. "
    "An operator should look at the fit, and run a check under Set-up."
)
UNVERIFIED = "This model does not beat chance. Every message is unverified."
MAY_SLEEP = "Speller cannot keep this computer awake. Turn sleep off in the computer's settings."
LONGEST_SHOWN = 200


class Footer(QWidget):
    set_up_wanted = Signal()
    keep_wanted = Signal(str)

    def __init__(self, bedside: Bedside) -> None:
        super().__init__()
        self._bedside = bedside
        self.refusal = ""  # why Start would not work
        self.starting = False
        self.advice, self.said = named(label(), "Advice"), named(label(), "Last said")
        self.set_up = button("Go to Set-up", self.set_up_wanted.emit)
        self.rest = button("Let it rest", self._let_rest)
        self.keep = button("Keep as a tile", lambda: self.keep_wanted.emit(self._spelled()))
        self.by_hand = named(QCheckBox("Choose by hand"), "Choose by hand")
        words = column(self.said, self.advice, spacing=0)
        self.setLayout(row((words, 1), self.keep, self.by_hand, self.rest, self.set_up))
        self.setMinimumHeight(46)  # the tiles above must not move when a line comes or goes

    def tick(self) -> None:
        talk, said = self._bedside.talk, self._bedside.announcer.last
        text, look = self._advice()
        self.advice.setText(text)
        set_look(self.advice, look)
        self.said.setText(_shortened(said_in_words(said)) if said else "")
        self.keep.setVisible(bool(self._spelled()))
        self.set_up.setVisible(text.startswith((self.refusal or STALE, STALE)))
        for each in (self.by_hand, self.rest):
            each.setVisible(bool(talk and talk.sensor.stand_in))
        self.rest.setEnabled(bool(talk and talk.wish))

    def _advice(self) -> Status:
        bedside = self._bedside
        if bedside.talk:
            return self._while_talking(bedside.talk)
        if self.starting:
            return "Getting ready to listen…", "muted"
        if bedside.in_cued_run:
            return "An operator is calibrating, under Set-up.", "muted"
        if bedside.by_switch:
            key = bedside.profile.settings.choosing.hand_key
            return f"The switch, or the {key} key, takes what is lit.", "muted"
        if self.refusal:
            return f"{self.refusal} Tiles can be chosen by hand meanwhile.", "caution"
        return self._waiting_change() or ("Press Start to listen, or click a tile.", "muted")

    def _while_talking(self, talk: Talk) -> Status:
        if not talk.model.card.score.usable:
            return UNVERIFIED, "caution"
        if self._bedside.switchboard.menu_switch.stale:
            return STALE, "caution"
        if change := self._waiting_change():
            return change
        if talk.sensor.stand_in and not self.by_hand.isChecked():
            return _for_stand_in(talk), "muted"
        return (MAY_SLEEP, "caution") if self._bedside.may_sleep else ("", "muted")

    def _waiting_change(self) -> Status | None:
        switchboard = self._bedside.switchboard
        if switchboard.edits_wait:
            return "Your changes will show after this message, or after Clear.", "muted"
        return None

    def _spelled(self) -> str:
        """The last message, if it was spelled and no tile says it yet."""
        said, switchboard = self._bedside.announcer.last, self._bedside.switchboard
        if not said or said.outcome.tile or said.outcome.meaning is not Meaning.MESSAGE:
            return ""
        return "" if said.outcome.text in switchboard.messages else said.outcome.text

    def _let_rest(self) -> None:
        if self._bedside.talk:
            self._bedside.talk.want(None)


def _for_stand_in(talk: Talk) -> str:
    if talk.held:
        return f"The stand-in does {task_named(talk.held).title}. The tasks move after each trial."
    if talk.awaits_wish:
        return "The stand-in is there. Click the tile that it should want next."
    keys = ", ".join(f"{n} for {task_named(task).title}" for n, task in enumerate(talk.tasks, 1))
    return f"Click the tile that the stand-in should want, or hold {keys}."


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_SHOWN else f"…{text[-LONGEST_SHOWN:]}"
