"""Run pip so that it never compiles, shows its progress, and fails with the true cause."""

import os
import platform
import re
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import IO

HEARTBEAT_S = 5

_PROGRESS = re.compile(r"\s*(?:Downloading|Using cached) ([\w.]+)-([^-]+)-\S+\.whl (\(.+\))")
_AGAIN = "and run this again."
# pip ends most of these with "No matching distribution", so they are looked for first.
_CAUSES = {
    r"No space left|Errno 28\b|WinError 112\b|quota exceeded": (
        f"The disk is full. Free 3 GB on the disk of Speller's folder, {_AGAIN}"
    ),
    r"Long Path|WinError 206\b|File name too long": (
        f"The folder's path is too long. Move Speller to a short one, like C:\\Speller, {_AGAIN}"
    ),
    r"OSError.*(Errno (13|30)|WinError (5|32))\b": (
        "A file in .venv is in use or may not be changed. Close Speller, check that its folder "
        f"is yours to write in, {_AGAIN}"
    ),
    r"CERTIFICATE_VERIFY_FAILED|certificate verify failed": (
        "The download site's certificate was refused. Check the computer's date. A hospital's "
        f"network may need its own certificate, named in PIP_CERT; or use another one, {_AGAIN}"
    ),
    r"DO NOT MATCH THE HASHES|Wheel .* is invalid": ("A download arrived damaged. Run this again."),
    r"ProxyError|proxy error|connect to proxy": (
        f"The proxy cannot be reached. Check the computer's proxy setting, {_AGAIN}"
    ),
    r"Retry\(total=0|Max retries exceeded|^\S*(Timeout|Protocol)Error|incomplete-download": (
        f"The packages could not be downloaded. Check the internet connection, {_AGAIN}"
    ),
    # This one suits every computer, and is the first that pip asks for.
    r"No matching distribution found for hatchling|HTTP error \d+": (
        "The download site cannot be reached, or refuses. Check the internet connection, whether "
        f"the network wants you to sign in, and any index that pip is set to use, {_AGAIN}"
    ),
}
_WITHOUT_WHEEL = re.compile(
    r"(?:No matching distribution found for|The user requested \(constraint\)) ([\w.-]+)"
)


class SetupError(Exception):
    """Its text says what went wrong, and what to do."""


class NoWheelError(SetupError):
    """A package has no ready-made build for this Python and system."""


def say(text: str, end: str = "\n") -> None:
    """Tell the user. Standard output may be somebody's --json."""
    print(text, end=end, file=sys.stderr, flush=True)


def ceilings(root: Path) -> str:
    """Constraints under which pip takes the tested version, or the newest earlier with a wheel."""
    return (root / ".ci" / "constraints.txt").read_text(encoding="utf-8").replace("==", "<=")


def pip_install(python: Path, words: Sequence[str], root: Path, log: Path) -> None:
    """Run `pip install` in `root`, and keep all that it prints in `log`."""
    command = [str(python), "-m", "pip", "install", "--only-binary=:all:", "--no-input", *words]
    settings = {"PYTHONIOENCODING": "utf-8", "PYTHONUNBUFFERED": "1", "PIP_USER": "0"}
    inherited = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    lines = []
    with subprocess.Popen(
        command,
        cwd=root,
        env=inherited | settings,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as pip:
        assert pip.stdout is not None
        for line in _with_heartbeat(pip.stdout):
            lines.append(line)
            if package := _PROGRESS.match(line):
                say(f"\n  Fetching {' '.join(package.groups())}", end="")
            elif line.startswith("Installing collected packages"):
                say("\n  Unpacking", end="")
    say("")
    output = "".join(lines)
    error = diagnosis(output, log) if pip.returncode else None
    try:
        log.write_text(output, encoding="utf-8")
    finally:  # a full disk refuses the log too
        if error:
            raise error


def diagnosis(output: str, log: Path) -> SetupError:
    """Why pip failed, from what it printed."""
    details = f"\nThe details are in {log}"
    for sign, cause in _CAUSES.items():
        if re.search(sign, output, re.MULTILINE):
            return SetupError(cause + details)
    if package := package_without_wheel(output):
        return NoWheelError(
            f"The package {package} has no ready-made build for Python "
            f"{platform.python_version()} on {platform.platform()}. Speller needs 64-bit "
            "Windows 10, macOS 13 or a Linux with glibc 2.34, or later. If this is one, delete "
            f"the folder .venv, and run this with Python 3.13.{details}"
        )
    last = "".join(output.strip().splitlines(keepends=True)[-8:])
    return SetupError(f"The packages could not be installed. pip said:\n{last}{details}")


def package_without_wheel(output: str) -> str | None:
    """The package that pip's failure names as unavailable."""
    found = _WITHOUT_WHEEL.search(output)
    return found[1] if found else None


def _with_heartbeat(stream: IO[str]) -> Iterator[str]:
    """Its lines, with a dot on the screen while there is none: pip can be silent for minutes."""
    with ThreadPoolExecutor(1) as reader:
        while True:
            line = reader.submit(stream.readline)
            while not wait([line], HEARTBEAT_S).done:
                say(".", end="")
            if not line.result():
                return
            yield line.result()
