"""Between the Talk page's controls: how to choose just now, and how to direct a stand-in."""

from PySide6.QtWidgets import QCheckBox, QWidget

from speller.bedside.bedside import Bedside
from speller.bedside.talk import Talk
from speller.tasks.catalogue import task_named
from speller.tasks.translations import caregivers_language, tr
from speller.ui.clipped_label import ClippedLabel
from speller.ui.controls import button, named, row, set_look


class Hints(QWidget):
    def __init__(self, bedside: Bedside) -> None:
        super().__init__()
        self._bedside = bedside
        self.advice = named(ClippedLabel(14, 12), tr("Advice"))
        set_look(self.advice, "muted")
        self.rest = button(tr("Let it rest"), self._let_rest)
        self.by_hand = named(QCheckBox(tr("Choose by hand")), tr("Choose by hand"))
        self.setLayout(row((self.advice, 1), self.by_hand, self.rest))

    def tick(self) -> None:
        talk = self._bedside.talk
        self.advice.setText(self._advice())
        for each in (self.by_hand, self.rest):
            each.setVisible(bool(talk and talk.sensor.stand_in))
        self.rest.setEnabled(bool(talk and talk.wish))

    def _advice(self) -> str:
        bedside, talk = self._bedside, self._bedside.talk
        if bedside.switchboard.edits_wait:
            return tr("Your changes will show after this message, or after Clear.")
        if talk and talk.sensor.stand_in and not self.by_hand.isChecked():
            return _for_stand_in(talk)
        if bedside.by_switch:
            key = bedside.profile.settings.choosing.hand_key
            return tr("The switch, or the {key} key, takes what is lit.", key=key)
        return "" if bedside.loop else tr("Click a tile to choose it by hand.")

    def _let_rest(self) -> None:
        if self._bedside.talk:
            self._bedside.talk.want(None)


def _for_stand_in(talk: Talk) -> str:
    language = caregivers_language()
    if talk.held:
        return tr(
            "The stand-in does {title}. The tasks move after each trial.",
            title=task_named(talk.held, language).title,
        )
    if talk.awaits_wish:
        return tr("The stand-in is there. Click the tile that it should want next.")
    keys = ", ".join(
        tr("{key} for {task}", key=n, task=task_named(task, language).title)
        for n, task in enumerate(talk.tasks, 1)
    )
    return tr("Click the tile that the stand-in should want, or hold {keys}.", keys=keys)
