"""Set Speller up beside this file, then run it. Needs nothing but Python 3.11 or newer.

python run.py            open the app (any other words go to the `speller` command)
python run.py test       run the tests (any other words go to pytest)
python run.py figures    measure every figure, and rewrite docs/figures.md
python run.py pictures   redraw the screenshots in docs/
"""

import ctypes
import hashlib
import os
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
CONSTRAINTS = Path(".ci", "constraints.txt")
OLDEST_PYTHON = (3, 11)

DEVELOPER_COMMANDS = {
    "test": ["pytest", "--numprocesses=auto", "--maxprocesses=4"],
    "figures": ["tests.benchmarks"],
    "pictures": ["tests.pictures"],
}

# What Qt and its speech load on Linux, and the Debian or Ubuntu package that has it.
LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libXrandr.so.2": "libxrandr2",
    "libbrotlidec.so.1": "libbrotli1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libdrm.so.2": "libdrm2",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libpulse.so.0": "libpulse0",
    "libva-drm.so.2": "libva-drm2",
    "libva.so.2": "libva2",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def main(words: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Speller needs Python 3.11 or newer. Install it, then run this again.")
    tool = DEVELOPER_COMMANDS.get(words[0]) if words else None
    if sys.platform == "linux":
        install_system_packages()
    install_python_packages(*([".[dev]"] if tool else [".[neural]", "."]))
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C reaches Speller too: let it finish
    if words[:1] == ["test"]:  # each worker has one core
        os.environ.setdefault("OMP_NUM_THREADS", "1")
    if tool:
        return subprocess.call([PYTHON, "-m", *tool, *words[1:]], cwd=ROOT)
    return subprocess.call([PYTHON, "-P", "-m", "speller", *words])


def install_system_packages() -> None:
    """Install what is missing if we may; else name the command, and go on without it."""
    missing = {name: package for name, package in LIBRARIES.items() if not loads(name)}
    if not shutil.which("espeak-ng"):
        missing["espeak-ng"] = "espeak-ng"
    if not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        missing["a font"] = "fonts-dejavu-core"
    if not missing:
        return
    commands = install_commands(missing)
    if commands and is_root() and all(subprocess.call(c, stdout=sys.stderr) == 0 for c in commands):
        return
    advice = " && ".join(f"sudo {shlex.join(command)}" for command in commands)
    say(f"The window or the voice will not work without: {', '.join(missing)}.")
    say(f"Install them with:\n  {advice}" if advice else "Install them with your package manager.")


def install_commands(missing: dict[str, str]) -> list[list[str]]:
    if shutil.which("apt-get"):
        install = ["apt-get", "install", "-y", "--no-install-recommends", *missing.values()]
        return [["apt-get", "update"], install]
    if shutil.which("dnf"):  # it finds a library's package by the library's name
        others = {"espeak-ng": "espeak-ng", "a font": "dejavu-sans-fonts"}
        return [["dnf", "install", "-y", *(others.get(n, f"{n}()(64bit)") for n in missing)]]
    return []


def install_python_packages(project: str, *lesser: str) -> None:
    """Into a private environment; again only when the requirements change.

    The `lesser` ones are for a computer that has no build of an extra.
    """
    requirements = (ROOT / "pyproject.toml").read_bytes() + (ROOT / CONSTRAINTS).read_bytes()
    stamp = VENV / hashlib.sha256(requirements + os.fsencode(ROOT) + project.encode()).hexdigest()
    if stamp.exists():
        return
    say("Setting Speller up. This takes a few minutes, once.")
    if subprocess.call([sys.executable, "-m", "venv", VENV], stdout=sys.stderr):
        sys.exit("Python's venv module is missing. On Debian: sudo apt-get install python3-venv")
    install = ["-m", "pip", "install", "--quiet", "--constraint", str(CONSTRAINTS), "-e"]
    tries = ([str(PYTHON), *install, each] for each in (project, *lesser))
    if all(subprocess.call(words, cwd=ROOT, stdout=sys.stderr) for words in tries):
        sys.exit("The packages could not be installed. Check the connection, and run this again.")
    stamp.touch()


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def say(text: str) -> None:
    print(text, file=sys.stderr)  # standard output may be somebody's --json


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
