"""Why speech cannot be heard, or not as it was chosen, in words that say what to do."""

import sys
from collections.abc import Collection, Iterator

from speller.profiles.settings import VoiceSettings
from speller.voice.voices import Voice

_LINUX = sys.platform.startswith("linux")

NO_LIBRARIES = "Speech cannot be heard: Qt's sound libraries are missing. " + (
    "Run: sudo apt install libpulse0 libva2 libva-drm2" if _LINUX else "Install Speller again."
)
NO_OUTPUT = "Speech cannot be heard: there is no sound output. Connect a loudspeaker."
NO_VOICE = "No voice works. " + (
    "Run: sudo apt install espeak-ng" if _LINUX else "Add one in the system's speech settings."
)
NO_VOLUME = "Speech cannot be heard: its volume is zero. Raise it in the voice settings."


def is_silencing(problem: str) -> bool:
    """Whether no message can be heard at all."""
    return problem in (NO_LIBRARIES, NO_OUTPUT, NO_VOICE, NO_VOLUME)


def problems(
    settings: VoiceSettings,
    language: str,
    devices: Collection[str] | None,  # None without Qt Multimedia
    voice: Voice | None,
    cue_voice: Voice | None,
    failure: str,
) -> Iterator[str]:
    """Yield a message for each thing that is wrong with speech, the worst first."""
    if not devices:
        yield NO_LIBRARIES if devices is None else NO_OUTPUT
    elif voice is None or cue_voice is None:
        yield NO_VOICE
    else:
        if settings.volume == 0:
            yield NO_VOLUME
        if failure:
            yield failure
        if settings.voice not in ("", voice.id):
            yield f"The chosen voice is missing, so {voice.name} speaks. Choose a voice again."
        if not settings.voice and voice.language != language:
            yield f"No voice knows this person's language, so {voice.name} speaks. Install one."
        yield from _routing("Messages", settings.message_device, devices, voice)
        yield from _routing("Cues", settings.cue_device, devices, cue_voice)


def _routing(what: str, device: str, devices: Collection[str], voice: Voice) -> Iterator[str]:
    lead = f"{what} go to the default output"
    if device and device not in devices:
        yield f"{lead}: the chosen one is not connected. Connect it, or choose another."
    elif device and not voice.routable:
        yield f"{lead}: this voice uses no other. Choose another voice."
