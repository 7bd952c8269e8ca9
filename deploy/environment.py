"""The private environment `.venv`: made once, checked at each start, and repaired."""

import csv
import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from deploy.installer import NoWheelError, SetupError, ceilings, pip_install, say

EXTRAS = ("muse", "neural", "notify", "piper")
USUAL_EXTRA = "neural"  # installed unasked, where it has wheels

_FLAG = "--extras"
_DESCRIBE = """\
import json, sys, sysconfig
print(json.dumps(["%d.%d" % sys.version_info[:2], sysconfig.get_path("purelib")]))"""


@dataclass
class _Stamp:
    """What the last finished setup left."""

    requirements: str = ""
    extras: list[str] = field(default_factory=list)  # also those that had no wheels
    packages: list[str] = field(default_factory=list)


def split_extras(words: list[str]) -> tuple[list[str], list[str]]:
    """The extras that `--extras[=A,B]` asks for, and the other words."""
    extras: list[str] = []
    others = []
    for before, word in zip(["", *words], words, strict=False):
        if before == _FLAG and word.split(",")[0] in EXTRAS:
            extras = word.split(",")
        elif word == _FLAG:
            extras = list(EXTRAS)
        elif word.startswith(f"{_FLAG}="):
            extras += word.partition("=")[2].split(",")
        else:
            others.append(word)
    if unknown := [extra for extra in extras if extra not in EXTRAS]:
        raise SetupError(f'There is no extra "{unknown[0]}". There are: {", ".join(EXTRAS)}.')
    return extras, others


class Environment:
    """The folder `.venv` in `root`, for one of the Python `versions`."""

    def __init__(self, root: Path, versions: Collection[str]) -> None:
        self._root, self._versions = root, versions
        self._folder = root / ".venv"
        self._stamp_file = self._folder / "speller-setup.json"
        self.python = self._folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

    def prepare(self, needed: list[str], asked: list[str]) -> None:
        """Install what is missing or damaged. Only the extras in `needed` must have wheels."""
        try:
            self._prepare(needed, asked)
        except OSError as error:
            raise SetupError(
                f"Speller cannot be set up in {self._root} ({error}). Close Speller if it is open. "
                "Its folder must be whole, yours to write in, and on a disk with 3 GB free."
            ) from error

    def _prepare(self, needed: list[str], asked: list[str]) -> None:
        stamp = self._read_stamp()
        self._point_at_source()
        site = self._site_packages() or self._create()
        damaged = [package for package in _packages(site) if _is_damaged(package)]
        present = {package.name for package in _packages(site) if package not in damaged}
        whole = bool(stamp.packages) and not damaged and present >= set(stamp.packages)
        extras = sorted({USUAL_EXTRA, *stamp.extras, *needed, *asked})
        requirements = self._requirements()
        if whole and not asked and (requirements, extras) == (stamp.requirements, stamp.extras):
            return
        if damaged:
            names = ", ".join(package.name.partition("-")[0] for package in damaged)
            say(f"Files of {names} are missing, and will be put back.")
        say("Setting Speller up. The first time, this takes a few minutes.")
        for package in damaged:
            shutil.rmtree(package)  # without its record, pip installs it afresh
        if not any(site.glob("pip-*.dist-info")):
            _run_setup([str(self.python), "-m", "ensurepip", "--default-pip"])
        try:
            self._install(extras, needed)
        except SetupError as error:
            if not whole or needed or asked:
                raise
            # A bedside computer may be offline, and the patient is waiting.
            say(f"{error}\nSpeller starts with the packages that it has.")
            return
        stamp = _Stamp(requirements, extras, sorted(package.name for package in _packages(site)))
        self._stamp_file.write_text(json.dumps(asdict(stamp)), encoding="utf-8")

    def _read_stamp(self) -> _Stamp:
        try:
            return _Stamp(**json.loads(self._stamp_file.read_bytes()))
        except (OSError, ValueError, TypeError):
            return _Stamp()

    def _requirements(self) -> str:
        project = (self._root / "pyproject.toml").read_bytes()
        place = os.fsencode(self._root)
        return hashlib.sha256(project + ceilings(self._root).encode() + place).hexdigest()

    def _point_at_source(self) -> None:
        """Python may read a .pth file in the system's code page, so write the path in ASCII."""
        line = f"import sys; sys.path.append({str(self._root)!a})\n".encode()
        for site in ("Lib/site-packages", "lib/python*/site-packages"):
            for path in self._folder.glob(f"{site}/*fnirs_speller.pth"):
                if path.read_bytes() != line:
                    path.write_bytes(line)

    def _site_packages(self) -> Path | None:
        """None unless the environment's Python runs, is supported, and is the environment's."""
        with suppress(OSError, ValueError, subprocess.CalledProcessError):
            answer = subprocess.run(
                [self.python, "-I", "-c", _DESCRIBE],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                check=True,
            )
            version, site = json.loads(answer.stdout)
            inside = Path(site).resolve().is_relative_to(self._folder.resolve())
            if version in self._versions and inside and Path(site).is_dir():
                return Path(site)
        return None

    def _create(self) -> Path:
        if self._folder.exists():
            say("The Python in .venv does not run or is not supported, so it is made again.")
        self._folder.mkdir(exist_ok=True)
        python = getattr(sys, "_base_executable", sys.executable)  # never the one being cleared
        _run_setup([python, "-m", "venv", "--clear", str(self._folder)])
        site = self._site_packages()
        if site is None:
            raise SetupError(
                f"Programs cannot be run from {self._folder}. Move Speller's folder into your "
                "own user folder, or ask whoever manages this computer to allow it."
            )
        return site

    def _install(self, extras: list[str], needed: list[str]) -> None:
        try:
            self._pip(extras)
        except NoWheelError:
            working = list(needed)
            self._pip(working)
            for extra in (extra for extra in extras if extra not in needed):
                try:
                    self._pip([*working, extra])
                    working.append(extra)
                except NoWheelError:
                    say(f'The extra "{extra}" has no build for this computer, and is left out.')

    def _pip(self, extras: Iterable[str]) -> None:
        constraints = self._folder / "ceilings.txt"
        constraints.write_text(ceilings(self._root), encoding="utf-8")
        words = ["--upgrade", "--upgrade-strategy=eager", "--disable-pip-version-check"]
        words += ["--constraint", str(constraints.relative_to(self._root))]
        words += ["--editable", f".[{names}]" if (names := ",".join(extras)) else "."]
        try:
            pip_install(self.python, words, self._root, self._folder / "install.log")
        finally:
            self._point_at_source()  # or this Python may not start again, even to run pip


def _run_setup(command: list[str]) -> None:
    result = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
    )
    if not result.returncode:
        return
    said = (result.stdout + result.stderr).strip()
    if "ensurepip is not" in said or "No module named" in said:
        raise SetupError(
            "This Python came without its venv module. On Debian or Ubuntu, install it with\n"
            f"  sudo apt-get install python3.{sys.version_info.minor}-venv\nand run this again."
        )
    raise SetupError(
        f"The folder .venv could not be made. Python said:\n{said}\n"
        "Move Speller's folder into your own user folder, and run this again."
    )


def _packages(site: Path) -> list[Path]:
    return sorted(site.glob("*.dist-info"))


def _is_damaged(package: Path) -> bool:
    """A virus scanner takes files away, and a power cut leaves them empty."""
    try:
        with (package / "RECORD").open(encoding="utf-8", newline="") as record:
            rows = list(csv.reader(record))
        # Plain strings, since this looks at thousands of files at each start.
        files = [f"{package.parent}/{name}" for name, _, size in rows if size not in ("", "0")]
        return not rows or not all(map(os.path.getsize, files))
    except (OSError, ValueError, csv.Error):
        return True
