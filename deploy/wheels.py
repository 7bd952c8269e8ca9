"""`python run.py wheels`: ask pip whether each supported Python and system can be served.

pip resolves the packages as `run.py` would have it, from wheels alone, and installs nothing.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from deploy.environment import EXTRAS
from deploy.installer import NoWheelError, ceilings, diagnosis, package_without_wheel
from deploy.requirements import ROOT, declared
from run import SUPPORTED


@dataclass(frozen=True)
class System:
    """The oldest release of a system that is supported, as wheels and markers name it."""

    tags: tuple[str, ...]
    sys_platform: str
    platform_system: str
    platform_machine: str


_MANYLINUX = ("manylinux2014", *(f"manylinux_2_{minor}" for minor in range(17, 35)))
SYSTEMS = {
    "windows": System(("win_amd64",), "win32", "Windows", "AMD64"),
    "macos-intel": System(("macosx_13_0_x86_64",), "darwin", "Darwin", "x86_64"),
    "macos-arm": System(("macosx_13_0_arm64",), "darwin", "Darwin", "arm64"),
    "linux": System(tuple(f"{tag}_x86_64" for tag in _MANYLINUX), "linux", "Linux", "x86_64"),
}


def main() -> int:
    """Print a line for each pair, and fail if Speller itself cannot be installed on one."""
    parser = argparse.ArgumentParser(prog="python run.py wheels", description=__doc__)
    parser.add_argument("--system", nargs="+", choices=SYSTEMS, default=list(SYSTEMS))
    parser.add_argument("--python", nargs="+", metavar="VERSION", default=sorted(SUPPORTED))
    args = parser.parse_args()
    failures = 0
    for name in args.system:
        for python in args.python:
            try:
                verdict = _verdict(SYSTEMS[name], python)
            except NoWheelError as error:
                verdict, failures = f"NOT SERVED: {error}", failures + 1
            print(f"{name}, Python {python}: {verdict}", flush=True)
    return 1 if failures else 0


def _verdict(system: System, python: str) -> str:
    notes = []
    try:
        versions = _resolve(system, python, declared(EXTRAS))
    except NoWheelError:
        versions = _resolve(system, python, declared([]))
        for extra in EXTRAS:
            try:
                versions |= _resolve(system, python, declared([extra]))
            except NoWheelError as error:
                notes.append(f"without the extra {extra} ({error})")
    pins = (line.partition("<=") for line in ceilings(ROOT).splitlines())
    tested: dict[str, str] = {canonicalize_name(name): version for name, _, version in pins}
    if earlier := [f"{n} {v}" for n, v in sorted(versions.items()) if tested.get(n, v) != v]:
        notes.append(f"with the earlier {', '.join(earlier)}")
    return "; ".join(["served", *notes])


def _resolve(system: System, python: str, wanted: Iterable[Requirement]) -> dict[str, str]:
    """pip reads markers for this computer, so add what they ask for on the other, and repeat."""
    markers = {
        "os_name": "nt" if system.sys_platform == "win32" else "posix",
        "sys_platform": system.sys_platform,
        "platform_system": system.platform_system,
        "platform_machine": system.platform_machine,
        "python_version": python,
        "python_full_version": f"{python}.0",
        "extra": "",
    }
    # Named from the start, since they would cost every check of Windows a second round.
    lines = [*map(str, wanted), *(["colorama", "tzdata"] if markers["os_name"] == "nt" else [])]
    while True:
        packages = _dry_run(system, python, lines)
        versions: dict[str, str] = {canonicalize_name(p["name"]): p["version"] for p in packages}
        unmet = {
            f"{need.name}{need.specifier}"
            for package in packages
            for need in map(Requirement, package.get("requires_dist", []))
            if need.marker and need.marker.evaluate(markers) and not _is_met(need, versions)
        }
        if not unmet:
            return versions
        lines += unmet


def _is_met(need: Requirement, versions: dict[str, str]) -> bool:
    version = versions.get(canonicalize_name(need.name))
    return version is not None and need.specifier.contains(version, prereleases=True)


def _dry_run(system: System, python: str, lines: list[str]) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "ceilings.txt").write_text(ceilings(ROOT), encoding="utf-8")
        command = [sys.executable, "-m", "pip", "install", "--dry-run", "--ignore-installed"]
        command += ["--only-binary=:all:", "--constraint=ceilings.txt", "--report=report.json"]
        command += ["--target=unused", f"--python-version={python}"]
        command += [f"--platform={tag}" for tag in system.tags]
        pip = subprocess.run(
            [*command, *lines], cwd=scratch, capture_output=True, text=True, errors="replace"
        )
        if pip.returncode:
            output = pip.stdout + pip.stderr
            if isinstance(diagnosis(output, Path(scratch)), NoWheelError):
                raise NoWheelError(f"no wheel of {package_without_wheel(output)}")
            sys.exit(f"pip failed, so nothing is known:\n{pip.stderr[-2000:]}")
        report = json.loads(Path(scratch, "report.json").read_bytes())
    return [package["metadata"] for package in report["install"]]


if __name__ == "__main__":
    sys.exit(main())
