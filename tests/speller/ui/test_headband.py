"""The real window, with every sample arriving through BrainFlow's playback of a Muse S Athena."""

import os
import queue
import threading
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QFileDialog

from drivers.muse import headband
from speller.profiles.history import Route
from speller.sources.choice import SourceChoice
from speller.ui.operator.desk import FIT, SOURCE, TASKS
from speller.ui.sources.headband_dialog import HeadbandDialog
from tests.drivers.muse.headbands import (
    COUNTS,
    HURRIED_S,
    as_columns,
    playback_lines,
    wearer,
    worn,
    write_playback,
)
from tests.speller.ui.operator.walk import Walk
from tests.speller.ui.remote_patient import RemotePatient
from tests.speller.ui.ward import until
from tests.speller.voice.capture import needs_a_voice


class GrowingPlayback:
    """A playback file that is written while BrainFlow reads it, so that it can follow the cues.

    BrainFlow reads a file to its end before it plays it. So a first pipe ends at once, and leaves
    its name to a second.
    """

    def __init__(self, path):
        self._path, self._lines = path, queue.SimpleQueue()
        self._random = np.random.default_rng(0)
        os.mkfifo(path)
        threading.Thread(target=self._write, daemon=True).start()

    def push(self, chunk):
        rows = as_columns(chunk.values / COUNTS[:, None], self._random)
        self._lines.put(playback_lines(chunk.times_s + HURRIED_S, rows))

    def close(self):
        self._lines.put(None)

    def _write(self):
        os.mkfifo(second := self._path.with_suffix(".next"))
        with os.fdopen(os.open(second, os.O_RDWR), "wb", buffering=0) as played:
            with self._path.open("wb") as surveyed:
                second.replace(self._path)
                surveyed.write(b"\n")
            played.writelines(iter(self._lines.get, None))


class Counted:
    """A wearer whose light is in the headband's whole counts."""

    def __init__(self, person):
        self.perform, self._advance = person.perform, person.advance

    def advance(self, until_s):
        chunk = self._advance(until_s)
        return replace(chunk, values=(chunk.values * COUNTS[:, None]).round())


class Wearer(RemotePatient):
    def __init__(self, ward, path):
        self._path = path
        super().__init__(ward, Counted(wearer(strength=6.0)))

    def switch_on(self):
        self._outlet = GrowingPlayback(self._path)
        self._timer.start()

    def close(self):
        self.switch_off()


@pytest.fixture
def walk(ward, monkeypatch):
    monkeypatch.setattr(headband, "STALL_S", 120.0)  # a busy window holds up its own patient
    walk = Walk(ward)
    walk.set_up("Bed 4")
    walk.go_to(SOURCE)
    ward.click("Muse S Athena…")
    return walk


def replay(walk, path):
    dialog = walk.ward.front
    walk.ward.click("Replay a BrainFlow file…")
    chooser = until(lambda: dialog.findChild(QFileDialog))
    chooser.fileSelected.emit(str(path))
    chooser.close()


@needs_a_voice
@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="the playback grows through a named pipe")
def test_from_the_playback_through_calibration_to_a_spoken_message(walk, tmp_path, monkeypatch):
    monkeypatch.setattr(headband, "check_playback", lambda path: None)  # it would drain the pipe
    monkeypatch.setattr(
        "speller.ui.sources.headband_dialog.check_playback", headband.check_playback
    )
    ward = walk.ward
    with closing(Wearer(ward, tmp_path / "muse.csv")) as patient:
        replay(walk, tmp_path / "muse.csv")
        ward.reads("The sensor fits")
        walk.go_on(TASKS)
        ward.reads("Tick only one task")
        ward.click("Colours")
        ward.click("Shapes")
        walk.calibrate(blocks=3)
        card = walk.profile.models.load_in_use().card
        assert (card.tasks, len(card.pairs), card.score.usable) == (("calculation",), 4, True)
        walk.start_talking()
        patient.wish = ward.wish_to_say("Suction mouth")
        message = ward.next_said().text
        assert message == "Please suction my mouth."
        sound = until(lambda: next((s for s, _ in ward.sound.played if s.name == message), None))
    assert not sound.is_silent
    assert [entry.route for entry in walk.profile.history.entries()] == [Route.RECORDING]


def test_columns_in_another_order_are_warned_of(walk, tmp_path):
    stamps_s, rows = worn(25)
    replay(walk, write_playback(tmp_path / "muse.csv", stamps_s, np.roll(rows, 8, axis=1)))
    walk.ward.reads("not in the order assumed")
    until(lambda: walk.page.current == FIT)
    assert not walk.step.ready


def test_another_file_is_refused_in_the_dialog(walk, tmp_path):
    (path := tmp_path / "eeg.csv").write_text("1,2,3\n")
    replay(walk, path)
    walk.ward.reads("ancillary preset")
    assert walk.ward.bedside.sensor is None


def test_the_headbands_name_is_used_and_remembered(walk, monkeypatch):
    asked = []

    def no_bluetooth(session, *arguments):
        asked.append(arguments)
        session._reports.put("UNABLE_TO_OPEN_PORT_ERROR")

    monkeypatch.setattr(headband._Session, "_run", no_bluetooth)
    walk.ward.control("Its name").setText(" MuseS-1A2B ")
    walk.ward.click("Connect")
    walk.ward.reads("Bluetooth cannot be used")
    assert asked[0] == ("MuseS-1A2B", "")
    assert walk.profile.settings.source == SourceChoice("headband", "MuseS-1A2B")
    walk.go_to(SOURCE)
    walk.ward.click("Muse S Athena…")
    assert isinstance(walk.ward.front, HeadbandDialog)
    assert walk.ward.control("Its name").text() == "MuseS-1A2B"
    walk.ward.bedside.disconnect()
