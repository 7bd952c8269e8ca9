"""One person's settings. Each is saved as it is changed."""

from typing import cast

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from speller.bedside.bedside import Bedside
from speller.bedside.expectations import pace_in_words, pace_of
from speller.bedside.notifier import Notifier
from speller.errors import EXPECTED_ERRORS, explain
from speller.profiles.profile import recordings_mb
from speller.switches.switch import SURENESS
from speller.tasks.translations import tr, tr_fault, tr_noop
from speller.ui.caregiver.computer_settings import AutostartCard, NotificationsCard
from speller.ui.caregiver.fields import LANGUAGE_NAMES, Fields
from speller.ui.controls import STRETCH, card, column, form, label, named, row, scrolling, tr_keys
from speller.ui.voice_settings import VoiceSettingsForm
from speller.voice.speaker import Speaker

TEXT_SIZES = {
    tr_noop("Small"): 0.85,
    tr_noop("Usual"): 1.0,
    tr_noop("Large"): 1.25,
    tr_noop("Largest"): 1.5,
}
SWITCHES = {
    tr_noop("Gather evidence (best)"): "pooled",
    tr_noop("Step through groups of tiles"): "multi-task",
    tr_noop("Step through single tiles"): "binary",
}
REST_ANSWERS = {
    tr_noop("If it is quicker"): "auto",
    tr_noop("Always"): "always",
    tr_noop("Never"): "never",
}
UNGUARDED = tr_noop(
    "Stepping believes single trials, so it is often wrong and can speak by chance."
)
HAND_KEYS = {tr_noop("Space"): tr_noop("Space"), tr_noop("Enter"): "Return", "1": "1", "F8": "F8"}


class SettingsPage(QWidget):
    """The Settings tab: the person's settings, and the few that belong to the computer."""

    theme_changed = Signal()
    language_changed = Signal()
    caregiver_language_changed = Signal()

    def __init__(self, bedside: Bedside, notifier: Notifier) -> None:
        super().__init__()
        self._profile = bedside.profile
        self.fields = Fields(bedside)
        self.effect = named(label("", "muted"), tr("Effect on time and mistakes"))
        self.disk_use = named(label("", "muted"), tr("Disk use"))
        self.voice = voice = VoiceSettingsForm(
            cast(Speaker, bedside.speaker), bedside.profile.settings.voice
        )
        voice.changed.connect(lambda settings: self.fields.set("voice", settings))
        left = column(
            card(label(tr("Voice"), "heading"), voice),
            self._look(),
            self._caregiver(),
            AutostartCard(),
            self._hand(),
            STRETCH,
        )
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
        theme = fields.choice(tr("Theme"), "look.theme", {tr("Dark"): "dark", tr("Light"): "light"})
        theme.currentIndexChanged.connect(self.theme_changed)
        language = fields.choice(tr("Language"), "language", LANGUAGE_NAMES)
        language.currentIndexChanged.connect(self.language_changed)
        rows = {
            tr("Theme"): theme,
            tr("Text size"): fields.choice(tr("Text size"), "look.text_scale", tr_keys(TEXT_SIZES)),
            tr("Tiles a page"): fields.whole("look.tiles_per_page", 4, 24),
            tr("Language"): language,
        }
        return card(label(tr("The patient's screen"), "heading"), form(rows))

    def _caregiver(self) -> QWidget:
        name = tr("Caregiver's language")
        language = self.fields.choice(name, "caregiver_language", LANGUAGE_NAMES)
        language.currentIndexChanged.connect(self.caregiver_language_changed)
        return card(label(tr("The caregiver's screen"), "heading"), form({name: language}))

    def _choosing(self) -> QWidget:
        fields = self.fields
        levels = {tr(level.name): place for place, level in enumerate(SURENESS)}
        sureness = fields.choice(tr("Quicker or surer"), "choosing.sureness", levels)
        sureness.currentIndexChanged.connect(self._show_effect)
        way = fields.choice(tr("Way of choosing"), "choosing.switch", tr_keys(SWITCHES))
        way.currentIndexChanged.connect(self._show_effect)
        rest = fields.choice(
            tr("Resting picks tiles too"), "choosing.rest_answers", tr_keys(REST_ANSWERS)
        )
        rest.currentIndexChanged.connect(self._show_effect)
        others = {
            tr("Way of choosing"): way,
            tr("Resting picks tiles too"): rest,
            tr("Time for a question"): fields.number(
                "choosing.question_minutes", 1, 60, " " + tr("minutes")
            ),
        }
        return card(
            label(tr("Choosing"), "heading"),
            form({tr("Quicker or surer"): sureness, "": self.effect} | others),
            fields.check(tr("By ear, with the eyes closed"), "choosing.by_ear"),
        )

    def _timing(self) -> QWidget:
        keyboard = self.fields.number("keyboard_read_s", 0, 30, " s")
        keyboard.setSpecialValueText(tr("As for the tiles"))
        rows = {
            tr("Reading the tiles"): self.fields.number("timing.read_s", 1, 30, " s"),
            tr("Reading the keyboard"): keyboard,
            tr("Doing the task"): self.fields.number("timing.task_s", 2, 40, " s"),
            tr("Settling"): self.fields.number("timing.settle_s", 0, 20, " s"),
        }
        note = tr("The last two take effect with the next calibration.")
        return card(label(tr("A trial"), "heading"), form(rows), label(note, "muted"))

    def _night(self) -> QWidget:
        fields = self.fields
        hours = {
            tr("Night begins"): fields.time_of_day("night.from_minute"),
            tr("Night ends"): fields.time_of_day("night.until_minute"),
        }
        note = tr(
            "The screen is nearly black, and spoken prompts stop until the patient works at a "
            "task. Messages and calls still sound."
        )
        return card(
            label(tr("Night"), "heading"),
            fields.check(tr("Night mode by the clock"), "night.by_clock"),
            form(hours),
            fields.check(tr("By ear, keep the tones that time the tasks"), "night.tones"),
            fields.check(tr("Sound a sensor fault that lasts five minutes"), "night.alerts"),
            label(note, "muted"),
        )

    def _hand(self) -> QWidget:
        fields = self.fields
        rows = {
            tr("The switch's key"): fields.choice(
                tr("The switch's key"), "choosing.hand_key", tr_keys(HAND_KEYS)
            ),
            tr("Each tile stays lit"): fields.number("choosing.hand_step_s", 0.5, 20, " s"),
        }
        return card(
            label(tr("For a patient who still has a movement"), "heading"),
            fields.check(tr("Choose with a key or switch while paused"), "choosing.hand_switch"),
            form(rows),
        )

    def _recordings(self) -> QWidget:
        limit = self.fields.whole("recordings_limit_mb", 0, 1_000_000, " MB", step=100)
        limit.setSpecialValueText(tr("None"))
        return card(
            label(tr("Recordings of the signal"), "heading"),
            form({tr("Keep of conversations"): limit}),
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
            return tr(UNGUARDED)
        count = round(1 / (1 - options.level.threshold))
        wrong = tr("At most about 1 message in {count:,} is wrong.", count=count)
        if pace is None:
            return (
                wrong + " " + tr("The time it takes is shown here once the person is calibrated.")
            )
        return f"{wrong} {tr_fault(pace_in_words(pace))}"

    def _show_disk_use(self) -> None:
        talk_mb = recordings_mb(self._profile.conversations.folder)
        runs_mb = recordings_mb(self._profile.runs.folder)
        self.disk_use.setText(
            tr(
                "Conversations take {talk_mb:,.0f} MB; past the limit, the oldest are deleted. "
                "Calibrations take {runs_mb:,.0f} MB, and are kept.",
                talk_mb=talk_mb,
                runs_mb=runs_mb,
            )
        )
