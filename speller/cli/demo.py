"""`speller demo`: open the app with a stand-in, ready to talk."""

import argparse
from pathlib import Path

from speller.cli.app import check_display, open_window
from speller.cli.recordings import add_reading_flags, naming, read_runs
from speller.cli.scores import add_tasks_flag
from speller.cli.terminal import progress_bar

EXAMPLES = """\
speller demo
speller demo --recordings run1.snirf run2.snirf run3.snirf run4.snirf"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the optional recordings, and the tasks to take from them."""
    parser.add_argument(
        "--recordings",
        nargs="+",
        type=Path,
        metavar="FILE",
        help="one person's runs: the stand-in answers from the last two, and the rest calibrate",
    )
    add_tasks_flag(parser)
    add_reading_flags(parser)


def run(args: argparse.Namespace) -> None:
    """Open the window with a simulated person, or calibrate on the recordings first."""
    if not args.recordings:
        open_window(lambda window: window.start_demo())
        return
    from speller.bedside.demo import recorded_demo

    runs = read_runs(args.recordings, args)
    check_display()
    with naming(runs), progress_bar("Calibrating") as progress:
        demo = recorded_demo(list(runs.values()), args.tasks, progress)
    open_window(lambda window: window.open_demo(demo))
