"""The real run.py, venv and pip, on a toy project whose packages lie in a folder."""

import json
import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from deploy.environment import EXTRAS, split_extras
from deploy.installer import NoWheelError, SetupError, diagnosis
from deploy.requirements import ROOT
from tests.deploy import toy_wheels

PYPROJECT = '[build-system]\nrequires = []\nbuild-backend = "toy_wheels"\nbackend-path = ["."]\n'
SPELLER = """\
import json, sys, importlib.util, core
extras = [name for name in ("band", "bell", "brain") if importlib.util.find_spec(name)]
print(json.dumps({"words": sys.argv[1:], "core": core.VERSION, "extras": extras}))
sys.exit(2 if "bad" in sys.argv else 0)
"""
PRETENDING = """\
import runpy, sys, sysconfig
sysconfig.get_config_vars()
sys.version_info, sys.argv = (3, 15, 0), sys.argv[1:]
runpy.run_path(sys.argv[0], run_name="__main__")
"""


class Toy:
    def __init__(self, folder):
        self.folder = folder
        self.wheels = folder / "wheels"
        self.venv = folder / ".venv"

    @property
    def site(self):
        return next(self.venv.glob("**/site-packages"))

    def run(self, *words, before=(), **variables):
        kept = {k: v for k, v in os.environ.items() if not k.startswith(("PIP_", "PYTHON"))}
        pip = {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": "wheels"}
        return subprocess.run(
            [sys.executable, *before, self.folder / "run.py", *words],
            env=kept | pip | variables,
            cwd=self.folder.parent,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
        )

    def says(self, *words, **options):
        result = self.run(*words, **options)
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout)


@pytest.fixture(scope="module")
def first_start(tmp_path_factory):
    toy = Toy(tmp_path_factory.mktemp("run") / "Jürgen Ángel")
    shutil.copytree(ROOT / "deploy", toy.folder / "deploy")
    for source in (ROOT / "run.py", toy_wheels.__file__):
        shutil.copy(source, toy.folder)
    texts = {
        "pyproject.toml": PYPROJECT,
        ".ci/constraints.txt": "core==3\n",
        "speller/__main__.py": SPELLER,
        "deploy/system_packages.py": "def install_system_packages(): pass",
        "wheels/core-3.tar.gz": "a source archive, which pip must never open",
    }
    for name, text in texts.items():
        (toy.folder / name).parent.mkdir(exist_ok=True)
        (toy.folder / name).write_text(text)
    for name, version in (("core", 1), ("core", 2), ("core", 4), ("brain", 1), ("bell", 1)):
        toy_wheels.write_wheel(toy.wheels, name, version)
    toy_wheels.write_wheel(toy.wheels, "core", 3, tag="py3-none-another_system")
    return toy, toy.run("inspect", "a b")


@pytest.fixture
def toy(first_start, tmp_path):
    """The toy as its first start left it, whatever the test before did."""
    toy, _ = first_start
    shutil.copytree(toy.folder, tmp_path / "kept", symlinks=True)
    yield toy
    shutil.rmtree(toy.folder)
    shutil.move(tmp_path / "kept", toy.folder)


def test_the_first_start_takes_the_newest_wheel_up_to_the_tested_version(first_start):
    _, result = first_start
    expected = {"words": ["inspect", "a b"], "core": "2", "extras": ["brain"]}
    assert json.loads(result.stdout) == expected
    assert "Unpacking" in result.stderr


def test_later_starts_install_nothing_and_give_spellers_exit_code(toy):
    shutil.rmtree(toy.wheels)
    result = toy.run("bad")
    assert (result.returncode, result.stderr) == (2, "")


def test_speller_is_found_in_any_code_page_and_when_the_path_file_is_skipped(toy):
    (path_file,) = toy.site.glob("*fnirs_speller.pth")
    assert path_file.read_bytes().isascii()
    python = toy.venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    subprocess.run([python, "-I", "-m", "speller"], check=True, capture_output=True)
    path_file.rename(toy.folder / "hidden")
    shutil.rmtree(next(toy.site.glob("fnirs_speller-*")))
    stamp = json.loads((toy.venv / "speller-setup.json").read_text())
    stamp["packages"].remove("fnirs_speller-1.dist-info")
    (toy.venv / "speller-setup.json").write_text(json.dumps(stamp))
    result = toy.run()
    assert (result.returncode, result.stderr) == (0, "")


def test_an_emptied_file_and_a_lost_package_are_put_back(toy):
    (toy.site / "core.py").write_bytes(b"")
    assert toy.says()["core"] == "2"
    (toy.site / "brain.py").unlink()
    shutil.rmtree(toy.site / "brain-1.dist-info")
    assert toy.says()["extras"] == ["brain"]


def test_extras_without_wheels_are_left_out_and_the_others_outlive_a_lost_python(toy):
    result = toy.run("--extras=muse,notify", "demo")
    assert 'The extra "muse" has no build' in result.stderr
    expected = {"words": ["demo"], "core": "2", "extras": ["bell", "brain"]}
    assert json.loads(result.stdout) == expected
    for program in toy.venv.glob("*/python*"):
        if not program.is_dir():
            program.unlink()
    toy_wheels.write_wheel(toy.wheels, "band", 1)
    assert toy.says()["extras"] == ["band", "bell", "brain"]


def test_a_missing_wheel_is_not_blamed_on_the_connection(toy):
    for path in (*toy.wheels.glob("core-[12]-*"), toy.site / "core.py"):
        path.unlink()
    result = toy.run()
    assert result.returncode == 1
    assert "The package core has no ready-made build" in result.stderr
    assert "connection" not in result.stderr


def test_offline_it_names_the_connection_and_starts_if_nothing_is_missing(toy):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        index = f"http://127.0.0.1:{closed.getsockname()[1]}"
        offline = {"PIP_NO_INDEX": "0", "PIP_INDEX_URL": index, "PIP_RETRIES": "1", "no_proxy": "*"}
        (toy.folder / "pyproject.toml").write_text(PYPROJECT.replace("[]", '["hatchling"]'))
        updated = toy.run(**offline)
        (toy.site / "core.py").unlink()
        damaged = toy.run(**offline)
    assert (updated.returncode, damaged.returncode) == (0, 1)
    assert "Check the internet connection" in updated.stderr
    assert "Check the internet connection" in damaged.stderr


def test_an_unsupported_python_hands_over_to_a_supported_one(toy):
    result = toy.run("demo", before=["-c", PRETENDING])
    assert "This is Python 3.15, so Speller uses" in result.stderr
    assert json.loads(result.stdout)["words"] == ["demo"]


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere Python has places off the PATH")
def test_with_no_supported_python_it_says_which_to_install(toy, tmp_path):
    shutil.rmtree(toy.venv)
    result = toy.run(before=["-c", PRETENDING], PATH=str(tmp_path), HOME=str(tmp_path))
    assert result.returncode == 1
    assert "needs a 64-bit Python 3.11 to 3.14. This is Python 3.15" in result.stderr
    assert not toy.venv.exists()


def test_the_flag_for_extras():
    assert split_extras(["--extras", "demo"]) == (list(EXTRAS), ["demo"])
    assert split_extras(["demo", "--extras", "muse,piper"]) == (["muse", "piper"], ["demo"])
    with pytest.raises(SetupError, match='no extra "pipper"'):
        split_extras(["--extras=pipper"])


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("due to an OSError: [Errno 28] No space left on device", "disk is full"),
        ("due to an OSError: [WinError 5] Access is denied: 'Qt6Core.dll'", "Close Speller"),
        ("this system does not have Windows Long Path support enabled", "path is too long"),
        ("Retry(total=0) CERTIFICATE_VERIFY_FAILED\nNo matching distribution found for a", "date"),
        ("ERROR: something never seen", "something never seen"),
    ],
)
def test_other_failures_are_told_apart(output, cause):
    error = diagnosis(output, Path("install.log"))
    assert cause in str(error)
    assert not isinstance(error, NoWheelError)
