"""The first step: how this person will see or hear their choices."""

from typing import cast

from speller.bench.tasks import without_sight
from speller.ui.caregiver.fields import LANGUAGE_NAMES, Fields
from speller.ui.controls import STRETCH, card, column, form, label, row, scrolling
from speller.ui.operator.desk import Desk, SetUpStep
from speller.ui.voice_settings import VoiceSettingsForm
from speller.voice.speaker import Speaker

WAYS = {"By sight, on a screen": False, "By ear, with the eyes closed": True}
BY_EAR = (
    "By ear, a voice names the choices, and tones mark when to start and stop. "
    "Send the cues to an earpiece, so that the room hears only messages."
)
AHEAD = (
    "You will connect the sensor, fit it, choose mental tasks and calibrate. With a clear "
    "signal that takes about half an hour. On later days, fitting the sensor is enough."
)


class PersonStep(SetUpStep):
    """Sets choosing by sight or by ear, the language and the voice."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._fields = fields = Fields(self.bedside)
        self.way = fields.choice("Chooses", "choosing.by_ear", WAYS)
        self.way.currentIndexChanged.connect(self._suit_tasks)
        language = fields.choice("Language", "language", LANGUAGE_NAMES)
        language.currentIndexChanged.connect(desk.language_changed)
        rows = {"Chooses": self.way, "Language": language}
        person = card(label(self.profile.name, "heading"), form(rows), label(BY_EAR, "muted"))
        ahead = card(label("What lies ahead", "heading"), label(AHEAD, "muted"))
        self._voice = VoiceSettingsForm(
            cast(Speaker, self.bedside.speaker), self.profile.settings.voice
        )
        self._voice.changed.connect(lambda settings: fields.set("voice", settings))
        voice = column(card(label("Voice", "heading"), self._voice), STRETCH)
        self.setLayout(column(scrolling(row((column(person, ahead, STRETCH), 1), (voice, 1)))))

    @property
    def guidance(self) -> str:
        return "Say whether the person can look at a screen, and try the voice. Then go on."

    def refresh(self) -> None:
        self._fields.refresh()
        self._voice.show_settings(self.profile.settings.voice)

    def _suit_tasks(self) -> None:
        settings = self.profile.settings
        if settings.choosing.by_ear:
            self.bedside.change_settings(tasks=without_sight(settings.tasks))
