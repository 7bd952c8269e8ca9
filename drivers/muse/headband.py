"""A Muse S Athena as a source, over Bluetooth or from a file that BrainFlow recorded."""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from importlib import invalidate_caches
from importlib.util import find_spec
from pathlib import Path

from drivers.errors import DriverError
from drivers.layouts.checking import ColumnWatch
from drivers.layouts.muse import NAME, optics_mapping
from drivers.lsl.segments import Segmenter
from drivers.muse import board
from drivers.muse.board import Report
from drivers.recording import Floats, Origin
from drivers.source import Connected, Source

CONNECT_S = 45.0
STALL_S = 3.0  # Bluetooth hiccups, and connecting again takes many seconds
REST_S = 3.0  # after a failure to connect, so that the search does not keep a core busy
SLICE_S = 0.1
PLAYBACK_COLUMNS = 20

NOT_INSTALLED = (
    f"The {NAME} needs BrainFlow, which is not installed. Install it with this command, and "
    f"try again: {subprocess.list2cmdline([sys.executable])} -m pip install brainflow"
)
NOT_BUNDLED = (
    f"This copy of Speller cannot connect to the {NAME} directly. Stream it with muselsl, and "
    "choose that stream as the source."
)
NOT_FOUND = (
    "The headband was not found. Switch it on, bring it near, and close the Muse app and any "
    "other program that uses it; it connects by itself."
)
NO_BLUETOOTH = "This computer's Bluetooth cannot be used. Turn it on, and allow Speller to use it."
STOPPED = (
    "The signal from the headband has stopped. Check that it is on, charged and near; "
    "it reconnects by itself."
)
_FAILURES = {"BOARD_NOT_READY_ERROR": NOT_FOUND, "UNABLE_TO_OPEN_PORT_ERROR": NO_BLUETOOTH}

_in_use = threading.Lock()  # a headband takes one connection, so a session waits for the last


def check_installed() -> None:
    invalidate_caches()  # it may have been installed just now
    if find_spec("brainflow") is None:
        raise DriverError(NOT_BUNDLED if getattr(sys, "frozen", False) else NOT_INSTALLED)


def check_playback(path: Path) -> None:
    """BrainFlow would pass over every line of another file, and say nothing."""
    with path.open("rb") as file:
        cells = file.readline(10_000).replace(b",", b"\t").split()
    with suppress(ValueError):
        if len([float(cell) for cell in cells]) == PLAYBACK_COLUMNS:
            return
    raise DriverError(
        f"{path} is not BrainFlow's recording of a {NAME}’s optics. Choose the file of its "
        f"ancillary preset, which has {PLAYBACK_COLUMNS} numbers a line and no headings."
    )


class HeadbandSource(Source):
    """The headband with that Bluetooth name, or else the first that answers.

    With `playback`, BrainFlow replays that file in its place, again and again.
    """

    def __init__(self, bluetooth_name: str = "", playback: Path | None = None) -> None:
        super().__init__(bluetooth_name or NAME)
        check_installed()
        self._arguments = bluetooth_name, str(playback or "")
        self._origin = Origin.RECORDED if playback else Origin.SENSOR
        self._segmenter = Segmenter()
        self._first_stamp_s: float | None = None
        self._failed = False

    def acquire(self) -> None:
        if self.stopping.wait(REST_S * self._failed):
            return
        self._failed, mapping = True, None
        with closing(_Session(*self._arguments)) as session:
            for stamps_s, rows in session.samples(self.stopping):
                if mapping is None:
                    mapping = optics_mapping(rows)
                    self._failed, watch = False, ColumnWatch(mapping)
                    self._segmenter.restart()
                    self.deliver(Connected(mapping.montage, self._origin))
                if self._first_stamp_s is None:
                    self._first_stamp_s = float(stamps_s[0])
                watch.take(stamps_s, rows)
                self.doubt = watch.doubt
                times_s = stamps_s - self._first_stamp_s
                for delivery in self._segmenter.split(times_s, mapping.apply(rows)):
                    self.deliver(delivery)


class _Session:
    """Runs `board` once. Closing it never waits: the program lets the headband go by itself."""

    def __init__(self, *arguments: str) -> None:
        self._reports: queue.SimpleQueue[Report | None] = queue.SimpleQueue()
        self._closed = threading.Event()
        threading.Thread(target=self._run, args=arguments, name="board", daemon=True).start()

    def samples(self, stopping: threading.Event) -> Iterator[tuple[Floats, Floats]]:
        deadline_s, silence = time.monotonic() + CONNECT_S, NOT_FOUND
        while not stopping.is_set():
            try:
                report = self._reports.get(timeout=SLICE_S)
            except queue.Empty:
                if time.monotonic() > deadline_s:
                    raise DriverError(silence) from None
                continue
            if not isinstance(report, tuple):
                raise DriverError(_explained(report))
            yield report
            deadline_s, silence = time.monotonic() + STALL_S, STOPPED

    def close(self) -> None:
        self._closed.set()

    def _run(self, *arguments: str) -> None:
        try:
            with _in_use:
                if not self._closed.is_set():
                    self._follow(_start_board(*arguments))
        finally:
            self._reports.put(None)

    def _follow(self, program: "subprocess.Popen[bytes]") -> None:
        with program:
            assert program.stdin
            reader = threading.Thread(target=self._read, args=(program,), daemon=True)
            reader.start()
            self._closed.wait()
            program.stdin.close()
            try:
                program.wait(2 * board.RELEASE_S)
            except subprocess.TimeoutExpired:
                program.kill()
            reader.join()

    def _read(self, program: "subprocess.Popen[bytes]") -> None:
        assert program.stdout
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                self._reports.put(pickle.load(program.stdout))
        self._reports.put(None)


def _start_board(*arguments: str) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-P", "-m", board.__name__, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _explained(failure: str | None) -> str:
    return _FAILURES.get(failure or "") or (
        f"BrainFlow, the headband's driver, failed ({failure or 'it ended'}). It is being started "
        "again. If this goes on, switch the headband off and on, or use muselsl instead."
    )
