import logging
import subprocess
import sys

import pytest
from filelock import FileLock

from drivers.journal import Journal
from drivers.recording import Origin
from speller.home import WordlessFormatter, journal_folder
from speller.profiles.profile import create_profile
from tests.speller.people import clear_person

# Windows cannot send another process a signal, so the app raises its own once a file is there.
UNTIL_SAVED = """
import os, signal, sys, threading, time
from speller.cli.main import main

def stop():
    while not os.path.exists(sys.argv[1]):
        time.sleep(0.05)
    signal.raise_signal(signal.SIGTERM)

threading.Thread(target=stop, daemon=True).start()
sys.exit(main(sys.argv[2:]))
"""


def launch(*words):
    command = [sys.executable, *words]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True)


def test_the_app_recovers_an_interrupted_recording_and_closes_cleanly(tmp_path):
    create_profile("Bed 4")
    person, target = clear_person(), tmp_path / "run.snirf"
    journal = Journal(tmp_path, target, person.montage, Origin.SIMULATED)
    journal.append(person.advance(30))
    journal_folder().mkdir()
    (journal_folder() / "left.journal").write_bytes(next(tmp_path.glob("*.journal")).read_bytes())
    app = launch("-c", UNTIL_SAVED, target, "--user", "bed 4")
    try:
        _, errors = app.communicate(timeout=120)
        assert target.exists()
    finally:
        app.kill()
        journal.finish()
    assert app.returncode == 0
    assert "Traceback" not in errors


def test_a_second_copy_is_refused(home):
    home.mkdir()
    with FileLock(home / "app.lock"):
        second = launch("-m", "speller")
        _, errors = second.communicate()
    assert second.returncode == 2
    assert "already open" in errors


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_it_says_so(speller, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    finished = speller("demo")
    assert finished.code == 2
    assert "no display" in finished.err


def test_the_log_says_where_but_never_what():
    words = " ".join(["my", "secret"])
    try:
        raise KeyError(words)
    except KeyError:
        record = logging.LogRecord("", logging.ERROR, "", 0, "Trouble", (), sys.exc_info())
    line = WordlessFormatter().format(record)
    assert "KeyError" in line
    assert "test_app.py" in line
    assert words not in line
