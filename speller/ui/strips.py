"""What everybody must see, whichever page is open: a call, a fault, a stand-in."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QWidget

from speller.bedside.bedside import Bedside
from speller.ui.controls import button, choice, column, label, named, row
from speller.ui.scenes import BANNERS

SPEEDS = (1, 4, 16, 64, 256)
UNSEEN = "The patient cannot see their screen, so they cannot talk or call for help."
NO_SWITCH = "The patient's switch works only on the Talk page, so they cannot call for help."


class Strip(QFrame):
    """Hidden while it has nothing to say."""

    def __init__(self, name: str, look: str, *controls: QWidget) -> None:
        super().__init__()
        self.setProperty("look", look)
        self.words = named(label(), name)
        layout = row((self.words, 1), *controls)
        layout.setContentsMargins(14, 3, 10, 3)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str) -> None:
        if text != self.words.text():
            self.words.setText(text)
            self.setVisible(bool(text))


class Strips(QWidget):
    def __init__(self, bedside: Bedside, show_patient: Callable[[], object]) -> None:
        super().__init__()
        self._bedside = bedside
        self._dismissed_voice = ""
        speeds = {f"{speed}× speed" if speed > 1 else "Real time": speed for speed in SPEEDS}
        self.speed = choice("The stand-in's speed", speeds)
        self.speed.activated.connect(self._set_speed)
        self.answer = button("Answer the call", bedside.speaker.stop_ringing)
        self.call = Strip("Call", "alarm", self.answer)
        self.fault = Strip("Fault", "alarm")
        self.unseen = Strip("Hidden screen", "warning", button("Show it", show_patient))
        self.trouble = Strip("Problem", "notice", button("Dismiss", self._dismiss))
        self.doubt = Strip("Doubtful signal", "warning")
        self.banner = Strip("Source", "warning", self.speed)
        strips = (self.call, self.fault, self.unseen, self.trouble, self.doubt, self.banner)
        self.setLayout(column(*strips, spacing=0))

    def tick(self) -> None:
        bedside = self._bedside
        calling = f"{bedside.profile.name} is calling for help."
        self.call.say(calling if bedside.speaker.ringing else "")
        self.fault.say(bedside.fault)
        hindrance = NO_SWITCH if bedside.by_switch else UNSEEN
        self.unseen.say(hindrance if bedside.unseen else "")
        self.trouble.say("\n".join(self._troubles()))
        self.doubt.say(bedside.sensor.source.doubt if bedside.sensor else "")
        self.banner.say(BANNERS[bedside.origin])
        self._show_speed()

    def _troubles(self) -> list[str]:
        voice = self._bedside.speaker.problem
        return [voice] * (voice not in ("", self._dismissed_voice)) + (
            self._bedside.troubles.messages
        )

    def _dismiss(self) -> None:
        self._dismissed_voice = self._bedside.speaker.problem
        self._bedside.troubles.dismiss()

    def _show_speed(self) -> None:
        stand_in = self._bedside.sensor.stand_in if self._bedside.sensor else None
        self.speed.setVisible(stand_in is not None)
        if stand_in and stand_in.speed != self.speed.currentData():
            nearest = min(SPEEDS, key=lambda speed: abs(speed - stand_in.speed))
            self.speed.setCurrentIndex(SPEEDS.index(nearest))

    def _set_speed(self) -> None:
        if self._bedside.sensor and self._bedside.sensor.stand_in:
            self._bedside.sensor.stand_in.speed = self.speed.currentData()
