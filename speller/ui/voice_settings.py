"""Choosing the voice, its rate and volume, and where it is heard."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFileDialog, QHBoxLayout, QSlider, QWidget

from speller.profiles.settings import VoiceSettings
from speller.tasks.translations import tr, tr_fault
from speller.ui.controls import STRETCH, button, choice, column, form, label, named, row, set_look
from speller.voice.programs import piper_is_installed
from speller.voice.speaker import Speaker

SAMPLES = {
    "en": "Hello. This is my voice.",
    "de": "Hallo. Das ist meine Stimme.",
    "es": "Hola. Esta es mi voz.",
    "fr": "Bonjour. Voici ma voix.",
    "nl": "Hallo. Dit is mijn stem.",
    "ru": "Здравствуйте. Это мой голос.",
}


class VoiceSettingsForm(QWidget):
    """The voice's settings. Each change takes effect in `speaker` at once; the owner stores it."""

    changed = Signal(VoiceSettings)

    def __init__(
        self, speaker: Speaker, settings: VoiceSettings, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self._speaker, self.settings = speaker, settings
        self.voice = self._choice(tr("Voice"), "voice")
        self.message_device = self._choice(tr("Messages play on"), "message_device")
        self.cue_device = self._choice(tr("Cues play on"), "cue_device")
        self.rate = self._slider(tr("Rate"), "rate", 50, 200)
        self.volume = self._slider(tr("Volume"), "volume", 0, 100)
        chime = tr("Chime before each message, to get the room's attention")
        self.attention = named(QCheckBox(chime), chime)
        self.attention.setChecked(settings.attention_sound)
        self.attention.toggled.connect(lambda on: self._change(attention_sound=on))
        self.test = button(tr("Test the voice"), lambda: speaker.say(self._sample()), "primary")
        self.test_cue = button(tr("Test a cue"), lambda: speaker.prompt(self._sample()))
        self.status, self._piper = label(), label(look="muted")
        self._lay_out()
        speaker.discovered.connect(self._refresh)
        speaker.problem_changed.connect(self._show_status)
        speaker.configure(settings)
        self._refresh()

    def show_settings(self, settings: VoiceSettings) -> None:
        """Show what is stored, which another page may have changed."""
        self.settings = settings
        self.rate.setValue(round(settings.rate * 100))
        self.volume.setValue(round(settings.volume * 100))
        self.attention.setChecked(settings.attention_sound)
        self._refresh()

    def _lay_out(self) -> None:
        folder = button(tr("Choose a folder…"), self._ask_for_folder)
        folder.setEnabled(piper_is_installed())
        fields = form(
            {
                tr("Voice"): self.voice,
                tr("Rate"): _with_percent(self.rate),
                tr("Volume"): _with_percent(self.volume),
                tr("Messages play on"): self.message_device,
                tr("Cues play on"): self.cue_device,
                tr("Natural voices"): row((self._piper, 1), folder),
            }
        )
        tests = row(self.test, self.test_cue, STRETCH)
        self.setLayout(column(fields, self.attention, tests, self.status, STRETCH))
        order = (self.voice, self.rate, self.volume, self.message_device, self.cue_device, folder)
        for first, second in pairwise((*order, self.attention, self.test, self.test_cue)):
            self.setTabOrder(first, second)

    def _choice(self, name: str, field: str) -> QComboBox:
        box = choice(name, {})
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setMinimumContentsLength(18)
        box.currentIndexChanged.connect(lambda: self._change(**{field: box.currentData()}))
        return box

    def _slider(self, name: str, field: str, least: int, most: int) -> QSlider:
        slider = named(QSlider(Qt.Orientation.Horizontal), name)
        slider.setRange(least, most)
        slider.setSingleStep(5)
        slider.setValue(round(min(getattr(self.settings, field) * 100, most)))
        slider.setTracking(False)  # one change to store for each drag
        slider.valueChanged.connect(lambda percent: self._change(**{field: percent / 100}))
        return slider

    def _change(self, **fields: Any) -> None:
        self.settings = replace(self.settings, **fields)
        self._speaker.configure(self.settings)
        self._show_status()
        self.changed.emit(self.settings)

    def _ask_for_folder(self) -> None:
        dialog = QFileDialog(self, tr("The folder of Piper voices"), self.settings.piper_folder)
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(lambda folder: self._change(piper_folder=folder))
        dialog.open()

    def _sample(self) -> str:
        return SAMPLES.get(self._speaker.language, "1, 2, 3.")

    def _refresh(self) -> None:
        speaker, settings = self._speaker, self.settings
        voices = sorted(speaker.voices, key=lambda voice: voice.language != speaker.language)
        names = {"": tr("The best one for the language")} | {
            voice.id: voice.name for voice in voices
        }
        default = {"": tr("The computer's default")}
        _fill(self.voice, names, settings.voice)
        _fill(self.message_device, default | speaker.devices, settings.message_device)
        _fill(self.cue_device, default | speaker.devices, settings.cue_device)
        self._piper.setText(self._about_piper())
        self._show_status()

    def _about_piper(self) -> str:
        if not piper_is_installed():
            return tr("These need Piper. In Speller's source folder, run: python run.py --extras")
        count = sum(voice.id.startswith("piper:") for voice in self._speaker.voices)
        if count:
            return tr("{count} found, and listed under Voice.", count=count)
        return tr("None found. Choose a folder with a Piper voice's .onnx and .onnx.json files.")

    def _show_status(self) -> None:
        speaker = self._speaker
        speaking = tr("Speaking with {name}.", name=speaker.voice.name) if speaker.voice else ""
        self.status.setText(tr_fault(speaker.problem) or speaking or tr("Looking for voices…"))
        set_look(self.status, "caution" if speaker.problem else "muted")


def _fill(box: QComboBox, names: Mapping[str, str], current: str) -> None:
    """A stored choice stays in the list while it is unplugged or uninstalled."""
    with QSignalBlocker(box):
        box.clear()
        for key, name in names.items():
            box.addItem(name, key)
        if current not in names:
            box.addItem(tr("The one chosen before (not found)"), current)
        box.setCurrentIndex(box.findData(current))


def _with_percent(slider: QSlider) -> QHBoxLayout:
    figure = label(f"{slider.value()}%", wrap=False)
    figure.setMinimumWidth(figure.fontMetrics().horizontalAdvance("0000%"))
    for signal in (slider.valueChanged, slider.sliderMoved):
        signal.connect(lambda percent: figure.setText(f"{percent}%"))
    return row((slider, 1), figure)
