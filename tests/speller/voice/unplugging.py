"""Prompts through real outputs while an earpiece comes and goes. Qt keeps its first server."""

import json
import subprocess

from PySide6.QtCore import QCoreApplication, QEventLoop, QTimer

from speller.profiles.settings import VoiceSettings
from speller.voice import engines
from speller.voice.sound import Tone, tone_sound
from speller.voice.speaker import Speaker
from speller.voice.voices import Voice


def pactl(*words):
    return subprocess.run(["pactl", *words], capture_output=True, text=True, check=True).stdout


def plug_in():
    return pactl("load-module", "module-null-sink", "sink_name=ear", "norewinds=1").strip()


def prompt(speaker):
    """Whether it was heard, the sinks that played, and the problem."""
    loop, timer, used = QEventLoop(), QTimer(interval=20), set()
    names = dict(line.split()[:2] for line in pactl("list", "short", "sinks").splitlines())

    def look():
        streams = pactl("list", "short", "sink-inputs").splitlines()
        used.update(names[line.split()[1]] for line in streams)

    timer.timeout.connect(look)
    timer.start()
    speaker.prompt_finished.connect(loop.quit)
    speaker.prompt("Water")
    loop.exec()
    return speaker.prompt_heard, sorted(used), speaker.problem


if __name__ == "__main__":
    module, app = plug_in(), QCoreApplication([])
    engines.espeak_voices = lambda: [Voice("a:a", "A", "en", lambda *_: tone_sound(Tone.ATTENTION))]
    engines.Engines._system_voices = lambda _: None
    speaker = Speaker(VoiceSettings(cue_device="ear"))
    results = [prompt(speaker)]
    pactl("unload-module", module)
    results.append(prompt(speaker))
    plug_in()
    results.append(prompt(speaker))
    pactl("exit")
    while not subprocess.run(["pactl", "stat"], capture_output=True).returncode:
        app.processEvents()
    speaker.prompt_finished.connect(app.quit)
    speaker.prompt("Water")
    app.exec()
    results.append((speaker.prompt_heard, [], speaker.problem))
    speaker.close()
    print(json.dumps(results))
