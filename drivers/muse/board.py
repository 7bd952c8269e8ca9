"""One BrainFlow session, as a program of its own: `python -m drivers.muse.board NAME PLAYBACK`.

BrainFlow's Bluetooth calls block for seconds under one lock, and may crash. Out here neither can
reach the window. The program writes pickled `Report`s, and ends when its standard input closes.
"""

import os
import pickle
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import suppress
from importlib.resources import files

from drivers.recording import Floats

POLL_S = 0.02
RELEASE_S = 8.0  # BrainFlow takes about 4 s to let a headband go
PRESET = "p1041"  # all 16 optical columns

Report = tuple[Floats, Floats] | str  # stamps and optical rows, or the name of what went wrong


def _reports(name: str, playback: str, ending: threading.Event) -> Iterator[Report]:
    from brainflow import board_shim
    from brainflow.board_shim import BoardIds, BoardShim, BrainFlowInputParams, BrainFlowPresets
    from brainflow.exit_codes import BrainFlowError, BrainFlowExitCodes

    # It looks for its library by a module's name. Python 3.11 takes only a package's, and
    # BrainFlow then falls back on pkg_resources, which setuptools no longer has.
    board_shim.files = lambda _: files("brainflow")
    BoardShim.disable_board_logger()
    athena, optics = BoardIds.MUSE_S_ATHENA_BOARD, BrainFlowPresets.ANCILLARY_PRESET
    places = BoardShim.get_board_descr(athena, optics)
    wanted = BrainFlowInputParams()
    if playback:
        wanted.master_board, wanted.file_anc = athena, playback
    else:
        wanted.serial_number, wanted.other_info = name, PRESET
    board = BoardShim(BoardIds.PLAYBACK_FILE_BOARD if playback else athena, wanted)
    try:
        board.prepare_session()
        if playback:
            board.config_board("old_timestamps")
        board.start_stream()
        while not ending.wait(POLL_S):
            if (table := board.get_board_data(preset=optics)).size:
                yield table[places["timestamp_channel"]], table[places["optical_channels"]].T
    except BrainFlowError as error:
        yield BrainFlowExitCodes(error.exit_code).name
    finally:
        with suppress(BrainFlowError):
            board.release_session()


def _end_with_input(ending: threading.Event) -> None:
    """The input also closes if Speller dies, so the headband is never left held."""
    os.read(sys.stdin.fileno(), 1)
    ending.set()
    time.sleep(RELEASE_S)
    os._exit(1)


def main(name: str, playback: str) -> None:
    ending = threading.Event()
    threading.Thread(target=_end_with_input, args=(ending,), daemon=True).start()
    with suppress(OSError), os.fdopen(os.dup(sys.stdout.fileno()), "wb") as output:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # the Bluetooth library prints there
        for report in _reports(name, playback, ending):
            pickle.dump(report, output)
            output.flush()


if __name__ == "__main__":
    main(*sys.argv[1:])
