"""Have the system start Speller when this user logs in.

The system's own entry is the setting, so no backup holds it and it cannot be out of step.
"""

import plistlib
import re
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol
from xml.parsers.expat import ExpatError

from platformdirs import user_config_path

from fileio.atomic import replacing
from speller.errors import SpellerError
from speller.home import chosen_home_folder

NAME = "fnirs-speller"
LONGEST_RUN_VALUE = 260  # characters; Windows skips a longer command

TOO_DEEP = "Windows cannot start Speller from so long a path. Move Speller nearer the drive's top."
TRANSLOCATED = (
    "Speller is running from a temporary copy. Move it to Applications, and open it from there."
)


class LoginEntry(Protocol):
    """One system's record of a command to run at login."""

    def starts(self, command: Sequence[str]) -> bool:
        """Whether it holds this very command, and is not switched off in the system's settings."""

    def write(self, command: Sequence[str]) -> None:
        """Store this command, in place of any other."""

    def remove(self) -> None:
        """Delete the entry, if it is there."""


def is_on() -> bool:
    """Whether this copy of Speller starts, with this data folder."""
    try:
        return system_entry().starts(resume_command())
    except (OSError, ValueError):
        return False


def turn(on: bool) -> None:
    """Add the entry, or remove it."""
    if on:
        system_entry().write(resume_command())
    else:
        system_entry().remove()


def resume_command() -> list[str]:
    """The command to run at login. It relies on no working folder and no environment."""
    home = chosen_home_folder()
    return [*_program(), "--resume", *(["--home", str(home.absolute())] if home else [])]


def system_entry() -> LoginEntry:
    """The current user's login entry, in this system's form."""
    if sys.platform == "win32":
        return RunValue(r"Software\Microsoft\Windows\CurrentVersion")
    if sys.platform == "darwin":
        return LaunchAgent(Path.home() / "Library" / "LaunchAgents" / f"{NAME}.plist")
    return DesktopEntry(user_config_path() / "autostart" / f"{NAME}.desktop")


def _program() -> list[str]:
    python = Path(sys.executable)  # never resolved: the link is what selects an environment
    if getattr(sys, "frozen", False):
        return [str(python)]
    # An environment has several names for its Python, and Windows' pythonw opens no console.
    usual = python.with_name("pythonw.exe" if sys.platform == "win32" else "python")
    if usual.exists() and (sys.platform == "win32" or usual.samefile(python)):
        python = usual
    package = Path(__file__).resolve().parent
    is_installed = package.parent.name in ("site-packages", "dist-packages")
    start = ["-m", "speller"] if is_installed else [str(package / "__main__.py")]
    return [str(python), "-P", *start]


@dataclass(frozen=True)
class DesktopEntry:
    """Linux: a file in the freedesktop.org autostart folder."""

    path: Path

    def starts(self, command: Sequence[str]) -> bool:
        """Whether the file holds this command, and the desktop has not disabled it."""
        lines = set(self.path.read_text(encoding="utf-8").splitlines())
        switched_off = lines & {"Hidden=true", "X-GNOME-Autostart-enabled=false"}
        return _exec_line(command) in lines and not switched_off

    def write(self, command: Sequence[str]) -> None:
        """Replace the file with one that runs this command."""
        lines = ("[Desktop Entry]", "Type=Application", "Name=Speller", _exec_line(command), "")
        _save(self.path, "\n".join(lines).encode())

    def remove(self) -> None:
        """Delete the file, if it is there."""
        self.path.unlink(missing_ok=True)


@dataclass(frozen=True)
class LaunchAgent:
    """macOS: a property list that launchd reads at login."""

    path: Path

    def starts(self, command: Sequence[str]) -> bool:
        """Whether the property list holds this command."""
        with suppress(ExpatError):
            agent = plistlib.loads(self.path.read_bytes())
            return isinstance(agent, dict) and agent.get("ProgramArguments") == list(command)
        return False

    def write(self, command: Sequence[str]) -> None:
        """Replace the property list. Refuses a temporary copy of the app."""
        if "/AppTranslocation/" in command[0]:  # where macOS runs a download from, until logout
            raise SpellerError(TRANSLOCATED)
        agent = {
            "Label": NAME,
            "ProgramArguments": list(command),
            "RunAtLoad": True,
            "LimitLoadToSessionType": "Aqua",
            "ProcessType": "Interactive",  # or launchd throttles it
        }
        _save(self.path, plistlib.dumps(agent))

    def remove(self) -> None:
        """Delete the property list, if it is there."""
        self.path.unlink(missing_ok=True)


if sys.platform == "win32":
    import winreg

    @dataclass(frozen=True)
    class RunValue:
        """Windows: a value of the user's Run key, which Task Manager can veto in another."""

        parent_key: str
        _RUN, _VETOES = "Run", r"Explorer\StartupApproved\Run"

        def starts(self, command: Sequence[str]) -> bool:
            veto = self._read(self._VETOES)
            switched_off = isinstance(veto, bytes) and bool(veto and veto[0] & 1)
            return self._read(self._RUN) == subprocess.list2cmdline(command) and not switched_off

        def write(self, command: Sequence[str]) -> None:
            line = subprocess.list2cmdline(command)
            if len(line) > LONGEST_RUN_VALUE:
                raise SpellerError(TOO_DEEP)
            self.remove()
            with self._open(self._RUN) as key:
                winreg.SetValueEx(key, NAME, 0, winreg.REG_SZ, line)

        def remove(self) -> None:
            for name in (self._RUN, self._VETOES):
                if self._read(name) is not None:
                    with self._open(name) as key:
                        winreg.DeleteValue(key, NAME)

        def _read(self, name: str) -> object:
            path = rf"{self.parent_key}\{name}"
            with suppress(FileNotFoundError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, path) as key:
                return winreg.QueryValueEx(key, NAME)[0]
            return None

        def _open(self, name: str) -> winreg.HKEYType:
            return winreg.CreateKey(winreg.HKEY_CURRENT_USER, rf"{self.parent_key}\{name}")


def _exec_line(command: Sequence[str]) -> str:
    """Escaped twice, as the Desktop Entry Specification asks: as arguments, and as a value."""
    words = ('"' + re.sub(r'["`$\\]', r"\\\g<0>", word) + '"' for word in command)
    escapes = {"\\": r"\\", "\n": r"\n", "\r": r"\r", "\t": r"\t", "%": "%%"}
    return "Exec=" + " ".join(words).translate(str.maketrans(escapes))


def _save(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as scratch:
        scratch.write_bytes(content)
        scratch.chmod(0o644)  # launchd refuses a file that others can write
