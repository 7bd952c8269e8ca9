"""The aid's voice: messages for the room, prompts and tones for the ear, and the call for help."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from speller.menus.tree import Media
from speller.profiles.settings import VoiceSettings
from speller.voice.engines import Engines
from speller.voice.line import Attempt, Item, Line, Outputs, Reply, Stop, at_once
from speller.voice.problems import NO_LIBRARIES, problems
from speller.voice.sound import Sound, Tone, tone_sound
from speller.voice.voices import Voice, VoiceError, ranked, speakable

START_AFTER_MS = 500  # the window comes first
RING_EVERY_MS = 3000

_DISCOVERY, _MESSAGE, _PROMPT, _TONE = "discovery", "message", "prompt", "tone"


class Speaker(QObject):
    """Queues speech and tones, and never waits for them. Given `outputs`, all sound goes there."""

    problem_changed = Signal(str)  # empty when all is well again
    discovered = Signal()  # `voices` or `devices` may have changed
    message_finished = Signal(bool)  # whether it was heard
    prompt_finished = Signal(bool)  # likewise; not for a prompt that was cut short

    def __init__(
        self,
        settings: VoiceSettings,
        language: str = "en",
        parent: QObject | None = None,
        *,
        outputs: Outputs | None = None,
    ) -> None:
        super().__init__(parent)
        self.settings, self.language = settings, language
        self.problem = ""  # why speech cannot be heard, or not as it was chosen
        self.ready = False  # the voices and devices are known
        self.prompt_heard = True  # the last one that came to its end
        self._outputs = outputs
        self._engines = Engines(self, with_system=outputs is None)
        self._failure = ""
        # Messages and prompts share a line, so that they never talk over each other.
        self._speech, self._tones, self._bell = Line(self), Line(self), Line(self)
        for line in (self._speech, self._tones, self._bell):
            line.finished.connect(self._note)
        self._ringer = QTimer(self, interval=RING_EVERY_MS)
        self._ringer.timeout.connect(self._ring_once)
        self._starter = QTimer(self, singleShot=True, interval=START_AFTER_MS)
        self._starter.timeout.connect(self._discover)
        self._starter.start()

    @property
    def voices(self) -> tuple[Voice, ...]:
        """Every voice that was found, the more natural ones first."""
        return self._engines.voices

    @property
    def voice(self) -> Voice | None:
        """The one that says messages."""
        return next(iter(self._ranked(_MESSAGE)), None)

    @property
    def devices(self) -> dict[str, str]:
        """The outputs' names by id."""
        return self._outputs.devices() if self._outputs else {}

    @property
    def ringing(self) -> bool:
        """Whether a call for help is sounding."""
        return self._ringer.isActive()

    @property
    def busy(self) -> bool:
        """Whether a message or a prompt is playing or waiting to."""
        return self._speech.holds(_MESSAGE) or self._speech.holds(_PROMPT)

    def configure(self, settings: VoiceSettings, language: str | None = None) -> None:
        """Use new settings from the next sound on, and update `problem`."""
        before, self.settings, self.language = self.settings, settings, language or self.language
        self._failure = ""
        if settings.piper_folder != before.piper_folder:
            self._discover()
        else:
            self._review()

    def say(self, text: str, sound: Media | None = None) -> None:
        """Queue a message. Its recording is played instead, if it has one that works."""
        self._start()
        if self.settings.attention_sound:
            self._add_tone(self._speech, Tone.ATTENTION, self.settings.message_device)
        self._add_speech(_MESSAGE, text, sound)

    def prompt(self, text: str) -> None:
        """Speak on the cue device, after any messages and in place of any earlier prompt."""
        self._start()
        self.cut_prompt()
        self._add_speech(_PROMPT, text, None)

    def cut_prompt(self) -> None:
        """Silence any prompt. Messages go on."""
        self._speech.drop(_PROMPT)

    def tone(self, tone: Tone) -> None:
        """Play a tone at once on the cue device: a late one would mark the wrong moment."""
        self._start()
        self._tones.drop()
        self._add_tone(self._tones, tone, self._device(_PROMPT))

    def alert(self) -> None:
        """Tell the patient and the room alike that something is wrong."""
        self.tone(Tone.FAULT)
        if self.settings.message_device != self.settings.cue_device:
            self._add_tone(self._bell, Tone.FAULT, self.settings.message_device)

    def ring(self) -> None:
        """Call for help until `stop_ringing`, at full volume whatever the settings say."""
        self._start()
        if not self.ringing:
            self._ringer.start()
            self._ring_once()

    def stop_ringing(self) -> None:
        self._ringer.stop()
        self._bell.drop()

    def close(self) -> None:
        """Fall silent for good, and join the threads."""
        self._starter.stop()
        self.stop_ringing()
        self._speech.drop()
        self._tones.drop()
        self._engines.close()

    def _start(self) -> None:
        if self._starter.isActive():
            self._discover()

    def _discover(self) -> None:
        self._starter.stop()
        if self._outputs is None:
            with suppress(ImportError):
                from speller.voice.outputs import QtOutputs

                self._outputs = QtOutputs(self, self._on_devices)
        attempt = partial(self._engines.discover, self.settings.piper_folder)
        self._speech.add(Item(_DISCOVERY, iter([attempt]), partial(self._play, "", 1.0)))

    def _ring_once(self) -> None:
        if not self._speech.holds(_MESSAGE) and not self._bell.holds(_TONE):
            self._add_tone(self._bell, Tone.RING, self.settings.message_device)

    def _add_tone(self, line: Line, tone: Tone, device: str) -> None:
        volume = 1.0 if tone is Tone.RING else self.settings.volume
        line.add(
            Item(
                _TONE,
                iter([partial(at_once, tone_sound(tone))]),
                partial(self._play, device, volume),
            )
        )

    def _add_speech(self, kind: str, text: str, recording: Media | None) -> None:
        words = speakable(text)
        play = partial(self._play, self._device(kind), self.settings.volume)
        patience_s = 15 + 0.15 * len(words) / self.settings.rate
        self._speech.add(Item(kind, self._ways(kind, words, recording), play, patience_s))

    def _ways(self, kind: str, words: str, recording: Media | None) -> Iterator[Attempt]:
        if not self.devices:
            return
        if recording is not None:
            yield partial(self._engines.decode, words, recording.content)
        for voice in self._ranked(kind) if words else ():
            rate, volume = self.settings.rate, self.settings.volume
            device = self._device(kind) if self._device(kind) in self.devices else ""
            yield partial(self._engines.speak, voice, words, rate, volume, device)

    def _ranked(self, kind: str) -> list[Voice]:
        routed = bool(self._device(kind))
        chosen = next((each for each in self.voices if each.id == self.settings.voice), None)
        # For a prompt, reaching the earpiece matters more than the voice.
        if chosen is None or (kind == _PROMPT and routed and not chosen.routable):
            return ranked(self.voices, "", self.language, routed)
        return ranked(self.voices, chosen.id, self.language, routed)

    def _device(self, kind: str) -> str:
        return self.settings.message_device if kind == _MESSAGE else self.settings.cue_device

    def _play(self, device: str, volume: float, sound: Sound, reply: Reply) -> Stop:
        if self._outputs is None:
            return at_once(VoiceError(NO_LIBRARIES), reply)
        return self._outputs.play(sound.at_volume(volume), device, reply)

    def _note(self, kind: str, heard: bool, error: str) -> None:
        # A tone that plays does not show that a failed voice has recovered.
        if error or kind in (_MESSAGE, _PROMPT):
            self._failure = error
        if kind == _DISCOVERY:
            self.ready = True
            self.discovered.emit()
        self._review()
        if kind == _MESSAGE:
            self.message_finished.emit(heard)
        elif kind == _PROMPT:
            self.prompt_heard = heard
            self.prompt_finished.emit(heard)

    def _on_devices(self) -> None:
        self._failure = ""
        self.discovered.emit()
        self._review()

    def _review(self) -> None:
        if not self.ready:
            return
        devices = self._outputs.devices() if self._outputs else None
        cue_voice = next(iter(self._ranked(_PROMPT)), None)
        found = problems(
            self.settings, self.language, devices, self.voice, cue_voice, self._failure
        )
        problem = next(found, "")
        if problem != self.problem:
            self.problem = problem
            self.problem_changed.emit(problem)
