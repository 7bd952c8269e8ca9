"""`speller play`: publish a recording, or the simulator, on LSL."""

import argparse
import sys
import threading
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from speller.cli.record import positive
from speller.cli.recordings import add_reading_flags, read_as_one
from speller.cli.streams import add_network_flag
from speller.cli.terminal import Output, stopping_on_interrupt

if TYPE_CHECKING:
    from drivers.lsl.outlet import Outlet
    from drivers.lsl.player import Piece

EXAMPLES = """\
speller play                      the simulated person doing cued tasks, until Ctrl-C
speller play run1.snirf --name Bed4 --speed 10"""

LISTENER_WAIT_S = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the optional recording, and the stream's name and speed."""
    parser.add_argument("file", type=Path, nargs="?", metavar="FILE", help="any recording")
    parser.add_argument("--name", default="Speller", help="the stream's name (default: Speller)")
    parser.add_argument("--speed", type=positive, default=1.0, metavar="X", help="times real time")
    add_reading_flags(parser)
    add_network_flag(parser)


def run(args: argparse.Namespace) -> Output:
    """Publish samples until the recording ends or the user stops it."""
    from drivers.lsl.player import play
    from speller.sources.streams import apply_network_setting

    apply_network_setting(also=args.network)
    outlet, pieces = _open_file(args) if args.file else _open_simulator(args.name)
    with closing(outlet), stopping_on_interrupt() as stopping:
        print(f"Playing as “{args.name}”. Ctrl-C stops it.", file=sys.stderr, flush=True)
        if args.file:
            _await_listener(outlet, stopping)
        samples = play(outlet, pieces, args.speed, stopping)
    return Output({"name": args.name, "samples": samples}, f"Played {samples} samples.")


def _await_listener(outlet: "Outlet", stopping: threading.Event) -> None:
    """Wait a while for a listener, so that it gets the file from its first sample."""
    for _ in range(LISTENER_WAIT_S * 10):
        if stopping.is_set() or outlet.wait_for_listener(0.1):
            return


def _open_file(args: argparse.Namespace) -> tuple["Outlet", Iterable["Piece"]]:
    from drivers.lsl.outlet import Outlet
    from drivers.lsl.player import pieces_of_recording
    from drivers.recording import Origin

    recording = read_as_one(args.file, args)
    origin = Origin.RECORDED if recording.origin is Origin.SENSOR else recording.origin
    outlet = Outlet(args.name, recording.montage, recording.rate_hz, origin, events=True)
    return outlet, pieces_of_recording(recording)


def _open_simulator(name: str) -> tuple["Outlet", Iterable["Piece"]]:
    from drivers.lsl.outlet import Outlet
    from drivers.lsl.player import pieces_of_person
    from drivers.people.grids import OEG16_RATE_HZ
    from drivers.people.simulated import SimulatedPerson

    person = SimulatedPerson()
    outlet = Outlet(name, person.montage, OEG16_RATE_HZ, person.origin, events=True)
    return outlet, pieces_of_person(person, person.tasks)
