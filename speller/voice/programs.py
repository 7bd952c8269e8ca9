"""The voices of eSpeak NG and Piper. Each runs as a program, so that its crash is not ours."""

import json
import os
import re
import shutil
import subprocess
import sys
import wave
from collections.abc import Sequence
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from speller.voice.sound import Sound
from speller.voice.voices import Voice, VoiceError

TIMEOUT_S = 30
_ESPEAK_WORDS_A_MINUTE = 160
# Where its installers put it; a program started from the desktop may have neither on its PATH.
_ESPEAK_FOLDERS = ("C:/Program Files/eSpeak NG", "/opt/homebrew/bin", "/usr/local/bin")


def espeak_voices() -> list[Voice]:
    """eSpeak NG's voices, each language's main one first; none if it is not installed."""
    folders = os.pathsep.join(folder for folder in _ESPEAK_FOLDERS if Path(folder).is_absolute())
    program = shutil.which("espeak-ng") or shutil.which("espeak-ng", path=folders)
    if program is None:
        return []
    try:
        listing = _run("eSpeak NG", [program, "--voices"]).decode(errors="replace")
    except VoiceError:
        return []
    rows = [row for line in listing.splitlines()[1:] if len(row := line.split()) >= 5]
    # Each language's main voice is the one whose file has no dialect in its name.
    rows.sort(key=lambda row: "-" in row[4])
    return [
        Voice(
            f"espeak:{Path(file).name}",
            f"{name.replace('_', ' ')} (eSpeak NG)",
            language.partition("-")[0],
            partial(_espeak, program, file),
        )
        for _, language, _, name, file, *_ in rows
    ]


def piper_is_installed() -> bool:
    return find_spec("piper") is not None


def piper_voices(folder: str) -> list[Voice]:
    """A voice for each NAME.onnx in the folder that has a readable NAME.onnx.json beside it."""
    if not folder or not piper_is_installed():
        return []
    voices = []
    for model in sorted(Path(folder).absolute().glob("*.onnx")):
        try:
            about = json.loads(model.with_suffix(".onnx.json").read_bytes())
            code = about.get("language", {}).get("code") or about["espeak"]["voice"]
            synthesise = partial(_piper, model, int(about["audio"]["sample_rate"]))
            language = re.split("[-_]", code)[0]
        except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
            continue
        voices.append(Voice(f"piper:{model.stem}", f"{model.stem} (Piper)", language, synthesise))
    return voices


def _espeak(program: str, voice: str, text: str, rate: float) -> Sound:
    speed = str(round(_ESPEAK_WORDS_A_MINUTE * rate))
    command = [program, "--stdin", "--stdout", "-b", "1", "-v", voice, "-s", speed]
    try:
        return Sound.from_wav(text, _run("eSpeak NG", command, text))
    except (wave.Error, EOFError) as error:
        raise VoiceError("eSpeak NG made no sound. Choose another voice.") from error


def _piper(model: Path, rate_hz: int, text: str, rate: float) -> Sound:
    command = [sys.executable, "-P", "-X", "utf8", "-m", "piper", "--model", str(model)]
    command += ["--output-raw", "--length-scale", f"{1 / rate:.2f}"]
    return Sound.from_pcm(text, _run("Piper", command, text), rate_hz)


def _run(name: str, command: Sequence[str], text: str = "") -> bytes:
    try:
        return subprocess.run(
            command,
            input=f"{text}\n".encode(),
            capture_output=True,
            check=True,
            timeout=TIMEOUT_S,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ).stdout
    except (OSError, subprocess.SubprocessError) as error:
        raise VoiceError(f"{name} failed to speak. Choose another voice.") from error
