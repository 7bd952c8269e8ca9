import json
import os
import plistlib
import shutil
import subprocess
import sys
import uuid
from pathlib import Path

import pytest

from speller import __version__, autostart
from speller.autostart import DesktopEntry, LaunchAgent, system_entry
from speller.errors import SpellerError
from tests.drivers.lsl.devices import wait_until

COMMAND = ["/opt/Jürgen Müller/Говорилка", "--resume"]
windows_only = pytest.mark.skipif(sys.platform != "win32", reason="needs the registry")


@pytest.fixture
def run_value():
    """Under a key of the test's own, which Windows does not read."""
    import winreg

    parent = rf"Software\Speller test {uuid.uuid4().hex}"
    yield autostart.RunValue(parent)
    subprocess.run(["reg", "delete", rf"HKCU\{parent}", "/f"], capture_output=True)
    with pytest.raises(FileNotFoundError):
        winreg.OpenKey(winreg.HKEY_CURRENT_USER, parent)


@pytest.fixture(params=[DesktopEntry, LaunchAgent, pytest.param(None, marks=windows_only)])
def entry(request, tmp_path):
    if request.param:
        return request.param(tmp_path / "not yet there" / "entry")
    return request.getfixturevalue("run_value")


def test_it_is_off_until_turned_on_and_only_for_this_data_folder(entry, monkeypatch, home):
    monkeypatch.setattr(autostart, "system_entry", lambda: entry)
    monkeypatch.setattr(autostart, "_program", lambda: COMMAND[:1])
    assert not autostart.is_on()
    autostart.turn(False)
    autostart.turn(True)
    assert autostart.is_on()
    assert entry.starts([*COMMAND, "--home", str(home)])
    with monkeypatch.context() as patch:
        patch.delenv("SPELLER_HOME")
        assert not autostart.is_on()
    autostart.turn(False)
    assert not autostart.is_on()


@pytest.mark.parametrize("kind", [DesktopEntry, LaunchAgent])
@pytest.mark.parametrize("content", [b"", b"\xff\xfe", b"<?xml version='1.0'?><plist><dict>"])
def test_a_damaged_entry_is_off_and_is_replaced(kind, content, tmp_path, monkeypatch):
    monkeypatch.setattr(autostart, "system_entry", lambda: kind(tmp_path / "entry"))
    (tmp_path / "entry").write_bytes(content)
    assert not autostart.is_on()
    autostart.turn(True)
    assert autostart.is_on()


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("gio"), reason="needs GLib's gio")
def test_a_desktop_starts_it_with_every_word_intact(login_entry, tmp_path):
    (folder := tmp_path / "Jürgen's Говорилка").mkdir()
    (python := folder / "python").symlink_to(sys.executable)
    words = ['100% "sure"', "$HOME `a` \\ %f", "two\nlines"]
    script = "import json, sys; open(sys.argv[1], 'w').write(json.dumps(sys.argv[2:]))"
    login_entry.write([str(python), "-c", script, str(got := folder / "got"), *words])
    subprocess.run(["gio", "launch", login_entry.path], check=True)
    wait_until(lambda: got.exists() and got.read_text(), 30)
    assert json.loads(got.read_text()) == words


@pytest.mark.skipif(sys.platform != "linux", reason="it is Linux's")
def test_linux_keeps_it_in_the_autostart_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    assert system_entry().path == tmp_path / "autostart" / "fnirs-speller.desktop"


def test_a_desktops_own_switch_is_believed(login_entry):
    login_entry.write(COMMAND)
    login_entry.path.write_bytes(login_entry.path.read_bytes() + b"Hidden=true\n")
    assert not login_entry.starts(COMMAND)


def test_a_launch_agent_runs_at_login_and_never_from_a_temporary_copy(tmp_path):
    (agent := LaunchAgent(tmp_path / "agent.plist")).write(COMMAND)
    with pytest.raises(SpellerError, match="Applications"):
        agent.write(["/private/var/folders/T/AppTranslocation/1/d/Speller.app/Contents/MacOS/a"])
    stored = plistlib.loads(agent.path.read_bytes())
    assert (stored["ProgramArguments"], stored["RunAtLoad"]) == (COMMAND, True)


@windows_only
def test_windows_gets_a_quoted_line_and_task_managers_veto_is_believed(run_value):
    import winreg

    command = [r"C:\Users\Jürgen Müller\Говорилка.exe", "--resume"]
    run_value.write(command)
    with winreg.OpenKey(winreg.HKEY_CURRENT_USER, rf"{run_value.parent_key}\Run") as key:
        assert winreg.QueryValueEx(key, "fnirs-speller")[0] == f'"{command[0]}" --resume'
    vetoes = rf"{run_value.parent_key}\Explorer\StartupApproved\Run"
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, vetoes) as key:
        winreg.SetValueEx(key, "fnirs-speller", 0, winreg.REG_BINARY, b"\3" + bytes(11))
    assert not run_value.starts(command)
    run_value.write(command)
    with pytest.raises(SpellerError, match="so long a path"):
        run_value.write(["a" * 261])
    assert run_value.starts(command)


def test_the_command_runs_from_any_folder_with_no_search_path(tmp_path):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    command = [*autostart.resume_command(), "--version"]
    said = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)
    assert said.strip() == f"Speller {__version__}"


def test_a_wheel_runs_as_a_module_and_a_bundle_as_itself(monkeypatch, tmp_path):
    monkeypatch.delenv("SPELLER_HOME")
    monkeypatch.setattr(autostart, "__file__", str(tmp_path / "site-packages/speller/autostart.py"))
    assert autostart.resume_command()[1:] == ["-P", "-m", "speller", "--resume"]
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", COMMAND[0])
    assert autostart.resume_command() == [str(Path(COMMAND[0])), "--resume"]
