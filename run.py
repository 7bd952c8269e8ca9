"""Set Speller up beside this file, then run it. Needs nothing but Python 3.11 to 3.14.

python run.py            open the app (any other words go to the `speller` command)
python run.py --extras   the same, after adding every extra; --extras=muse,notify adds only those
python run.py test       run the tests (any other words go to pytest)
python run.py lint       run ruff, mypy and import-linter
python run.py figures    measure every figure, and rewrite docs/figures.md
python run.py pictures   redraw the screenshots in docs/
python run.py bundle     build dist/Speller, which runs without Python
python run.py wheels     check that every supported Python and system has its packages
"""

# Any Python may start this file, so it keeps to what 3.6 can read.

import os
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parent
SUPPORTED = ("3.13", "3.12", "3.11", "3.14")  # by preference: 3.14 lacks two extras on macOS 13

# The extra that each needs, and its module.
DEVELOPER_COMMANDS = {
    "test": ["dev", "pytest", "--numprocesses=auto", "--maxprocesses=4"],
    "lint": ["dev", "deploy.lint"],
    "figures": ["dev", "tests.benchmarks"],
    "pictures": ["dev", "tests.pictures"],
    "bundle": ["bundle", "deploy.bundle"],
    "wheels": ["dev", "deploy.wheels"],
}
PROBE = "--is-python-supported"


def main(words: "list[str]") -> int:  # If Python stops at this line, type: python3 run.py
    unfit = why_unfit()
    if words == [PROBE]:
        return 1 if unfit else 0
    if unfit:
        python = next(filter(is_supported, other_pythons()), None)
        if python is None:
            stop(how_to_get_python(unfit))
        print("This is {}, so Speller uses {}.".format(unfit, " ".join(python)), file=sys.stderr)
        return run_to_its_end([*python, str(ROOT / "run.py"), *words])

    sys.path.insert(0, str(ROOT))
    from deploy.environment import Environment, split_extras
    from deploy.installer import SetupError
    from deploy.system_packages import install_system_packages

    environment = Environment(ROOT, SUPPORTED)
    try:
        extras, words = split_extras(words)
        tool = DEVELOPER_COMMANDS.get(words[0], []) if words else []
        if sys.platform == "linux":
            install_system_packages()
        environment.prepare(needed=tool[:1], asked=extras)
    except SetupError as error:
        stop(str(error))
    except KeyboardInterrupt:
        stop("\nThe setup was interrupted. Run this again, and it goes on.")
    # macOS skips the editable install's .pth file once iCloud has hidden it.
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.getenv("PYTHONPATH")]))
    if words[:1] == ["test"]:  # each worker has one core
        os.environ.setdefault("OMP_NUM_THREADS", "1")
    if tool:
        os.chdir(ROOT)
        return run_to_its_end([str(environment.python), "-m", *tool[1:], *words[1:]])
    return run_to_its_end([str(environment.python), "-P", "-m", "speller", *words])


def why_unfit() -> str:
    """What keeps this Python from having all of Speller's packages, if anything."""
    import sysconfig

    version = ".".join(map(str, sys.version_info[:2]))
    if version not in SUPPORTED:
        return f"Python {version}"
    if sys.maxsize < 2**32:
        return "a 32-bit Python"
    if sys.implementation.name != "cpython" or sysconfig.get_config_var("Py_GIL_DISABLED"):
        return "a special build of Python"
    if os.name == "nt" and sysconfig.get_platform() != "win-amd64":
        return "a Python for Arm or MinGW"
    return ""


def is_supported(python: "list[str]") -> bool:
    """Whether this command starts a Python that will do."""
    nowhere, probe = subprocess.DEVNULL, [*python, str(ROOT / "run.py"), PROBE]
    try:
        return not subprocess.call(probe, stdin=nowhere, stdout=nowhere, stderr=nowhere, timeout=30)
    except (OSError, subprocess.SubprocessError):
        return False


def how_to_get_python(unfit: str) -> str:
    page = "https://www.python.org/downloads/"
    advice = {
        "win32": f"Install Python {SUPPORTED[0]} with the Windows installer (64-bit) from {page}",
        "darwin": f"Install Python {SUPPORTED[0]} with the macOS installer from {page}",
    }.get(sys.platform, "Install one with your package manager, such as the package python3.12")
    return (
        f"Speller needs a 64-bit Python {min(SUPPORTED)} to {max(SUPPORTED)}. This is {unfit}, "
        f"and no other was found.\n{advice}\nThen run this again. The other Python can stay."
    )


def other_pythons() -> "list[list[str]]":
    """On the PATH, and where installers put them without adding to it."""
    commands = []
    for version in SUPPORTED:
        places = [shutil.which(f"python{version}")]
        if os.name == "nt":
            commands.append(["py", f"-{version}"])
            program = "Python{}/python.exe".format(version.replace(".", ""))
            places.append(os.path.expandvars(f"%LOCALAPPDATA%/Programs/Python/{program}"))
            places.append(os.path.expandvars(f"%ProgramFiles%/{program}"))
        elif sys.platform == "darwin":
            framework = f"/Library/Frameworks/Python.framework/Versions/{version}/bin"
            folders = (framework, "/opt/homebrew/bin", "/usr/local/bin")
            places.extend(f"{folder}/python{version}" for folder in folders)
        places.extend(map(str, Path.home().glob(f".pyenv/versions/{version}.*/bin/python")))
        commands.extend([place] for place in places if place)
    own = ROOT / ".venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    return [*commands, ["python3"], ["python"], [str(own)]]


def run_to_its_end(command: "list[str]") -> int:
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C reaches the command too: let it finish
    return subprocess.call(command)


def stop(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    if os.name == "nt" and len(sys.argv) == 1 and sys.stdin and sys.stdin.isatty():
        with suppress(EOFError):  # after a double-click, the window would close unread
            input("Press Enter to close. ")
    sys.exit(1)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
