"""One person's settings. Each is saved as it is changed."""

from typing import cast

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from speller.bedside.bedside import Bedside
from speller.bedside.expectations import pace_in_words, pace_of
from speller.bedside.notifier import Notifier
from speller.errors import EXPECTED_ERRORS, explain
from speller.language.alphabets import LANGUAGES
from speller.profiles.conversations import recordings_mb
from speller.switches.options import SURENESS
from speller.ui.caregiver.fields import Fields
from speller.ui.caregiver.notifications import NotificationsCard
from speller.ui.controls import STRETCH, card, column, form, label, named, row, scrolling
from speller.ui.theme import apply_theme
from speller.ui.voice_settings import VoiceSettingsForm
from speller.voice.speaker import Speaker

TEXT_SIZES = {"Small": 0.85, "Usual": 1.0, "Large": 1.25, "Largest": 1.5}
SWITCHES = {
    "Gather evidence (best)": "pooled",
    "Step through groups of tiles": "multi-task",
    "Step through single tiles": "binary",
}
REST_ANSWERS = {"If it is quicker": "auto", "Always": "always", "Never": "never"}
UNGUARDED = "Stepping believes single trials, so it is often wrong and can speak by chance."
HAND_KEYS = {"Space": "Space", "Enter": "Return", "1": "1", "F8": "F8"}


class SettingsPage(QWidget):
    language_changed = Signal()

    def __init__(self, bedside: Bedside, notifier: Notifier) -> None:
        super().__init__()
        self._profile = bedside.profile
        self.fields = Fields(bedside)
        self.effect = named(label("", "muted"), "Effect on time and mistakes")
        self.disk_use = named(label("", "muted"), "Disk use")
        self.voice = voice = VoiceSettingsForm(
            cast(Speaker, bedside.speaker), bedside.profile.settings.voice
        )
        voice.changed.connect(lambda settings: self.fields.set("voice", settings))
        left = column(card(label("Voice", "heading"), voice), self._look(), self._hand(), STRETCH)
        calls = NotificationsCard(notifier)
        right = column(
            self._choosing(), calls, self._timing(), self._night(), self._recordings(), STRETCH
        )
        self.setLayout(column(scrolling(row((left, 1), (right, 1), margin=16))))

    def showEvent(self, event: QShowEvent) -> None:
        self.fields.refresh()
        self.voice.show_settings(self._profile.settings.voice)
        self._show_effect()
        self._show_disk_use()

    def _look(self) -> QWidget:
        fields = self.fields
        theme = fields.choice("Theme", "look.theme", {"Dark": "dark", "Light": "light"})
        theme.currentIndexChanged.connect(lambda: apply_theme(fields.get("look.theme")))
        languages = {language.name: code for code, language in LANGUAGES.items()}
        language = fields.choice("Language", "language", languages)
        language.currentIndexChanged.connect(self.language_changed)
        rows = {
            "Theme": theme,
            "Text size": fields.choice("Text size", "look.text_scale", TEXT_SIZES),
            "Tiles a page": fields.whole("look.tiles_per_page", 4, 24),
            "Language": language,
        }
        return card(label("The patient's screen", "heading"), form(rows))

    def _choosing(self) -> QWidget:
        fields = self.fields
        levels = {level.name: place for place, level in enumerate(SURENESS)}
        sureness = fields.choice("Quicker or surer", "choosing.sureness", levels)
        sureness.currentIndexChanged.connect(self._show_effect)
        way = fields.choice("Way of choosing", "choosing.switch", SWITCHES)
        way.currentIndexChanged.connect(self._show_effect)
        rest = fields.choice("Resting picks tiles too", "choosing.rest_answers", REST_ANSWERS)
        rest.currentIndexChanged.connect(self._show_effect)
        others = {
            "Way of choosing": way,
            "Resting picks tiles too": rest,
            "Time for a question": fields.number("choosing.question_minutes", 1, 60, " minutes"),
        }
        return card(
            label("Choosing", "heading"),
            form({"Quicker or surer": sureness, "": self.effect} | others),
            fields.check("By ear, with the eyes closed", "choosing.by_ear"),
        )

    def _timing(self) -> QWidget:
        keyboard = self.fields.number("keyboard_read_s", 0, 30, " s")
        keyboard.setSpecialValueText("As for the tiles")
        rows = {
            "Reading the tiles": self.fields.number("timing.read_s", 1, 30, " s"),
            "Reading the keyboard": keyboard,
            "Doing the task": self.fields.number("timing.task_s", 2, 40, " s"),
            "Settling": self.fields.number("timing.settle_s", 0, 20, " s"),
        }
        note = "The last two take effect with the next calibration."
        return card(label("A trial", "heading"), form(rows), label(note, "muted"))

    def _night(self) -> QWidget:
        fields = self.fields
        hours = {
            "Night begins": fields.time_of_day("night.from_minute"),
            "Night ends": fields.time_of_day("night.until_minute"),
        }
        note = (
            "The screen is nearly black, and spoken prompts stop until the patient works at a "
            "task. Messages, calls and sensor faults still sound."
        )
        return card(
            label("Night", "heading"),
            fields.check("Night mode by the clock", "night.by_clock"),
            form(hours),
            fields.check("By ear, keep the tones that time the tasks", "night.tones"),
            label(note, "muted"),
        )

    def _hand(self) -> QWidget:
        fields = self.fields
        rows = {
            "The switch's key": fields.choice("The switch's key", "choosing.hand_key", HAND_KEYS),
            "Each tile stays lit": fields.number("choosing.hand_step_s", 0.5, 20, " s"),
        }
        return card(
            label("For a patient who still has a movement", "heading"),
            fields.check("Choose with a key or switch while paused", "choosing.hand_switch"),
            form(rows),
        )

    def _recordings(self) -> QWidget:
        limit = self.fields.whole("recordings_limit_mb", 0, 1_000_000, " MB", step=100)
        limit.setSpecialValueText("None")
        return card(
            label("Recordings of the signal", "heading"),
            form({"Keep of conversations": limit}),
            self.disk_use,
        )

    def _show_effect(self) -> None:
        try:
            self.effect.setText(self._effect())
        except EXPECTED_ERRORS as error:
            self.effect.setText(explain(error))

    def _effect(self) -> str:
        options, pace = self._profile.settings.switch_options, pace_of(self._profile)
        if self._profile.settings.choosing.switch != "pooled":
            return UNGUARDED
        wrong = f"At most about 1 message in {round(1 / (1 - options.level.threshold)):,} is wrong"
        if pace is None:
            return f"{wrong}. The time it takes is shown here once the person is calibrated."
        return f"{wrong}. {pace_in_words(pace)}"

    def _show_disk_use(self) -> None:
        talk_mb = recordings_mb(self._profile.conversations.folder)
        self.disk_use.setText(
            f"Conversations take {talk_mb:,.0f} MB; past the limit, the oldest are deleted. "
            f"Calibrations take {recordings_mb(self._profile.runs.folder):,.0f} MB, and are kept."
        )
