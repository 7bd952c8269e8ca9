"""A command's use of the terminal: its result, its warnings, its progress bar and Ctrl-C."""

import argparse
import json
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass(frozen=True)
class Output:
    """A command's result, in both of the forms that it can be printed in."""

    fields: Mapping[str, object]  # for --json
    text: str  # for people


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    """Add `--json` to a subcommand, without overriding one that came before it."""
    parser.add_argument(
        "--json", action="store_true", default=argparse.SUPPRESS, help="print one JSON object"
    )


def show(output: Output, *, as_json: bool) -> None:
    """Print a result on standard output, as JSON or as text."""
    print(json.dumps(output.fields, allow_nan=False) if as_json else output.text)


def warn(message: str) -> None:
    """Print a warning on standard error."""
    print(f"Warning: {printable(message)}", file=sys.stderr)


def printable(text: str) -> str:
    """The text with "?" for control codes and for a file name's undecodable bytes."""
    return _UNPRINTABLE.sub("?", text)


def table(rows: Iterable[Sequence[object]]) -> str:
    """Rows of equal length as left-aligned columns."""
    cells = [[printable(str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


@contextmanager
def stopping_on_interrupt() -> Iterator[threading.Event]:
    """Within the block, Ctrl-C and a polite kill set the event instead of ending the program."""
    stopping = threading.Event()

    def stop(*_: object) -> None:
        # From a thread: the interrupted code may hold the event's own lock.
        threading.Thread(target=stopping.set).start()

    in_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if in_main else ()
    before = {number: signal.signal(number, stop) for number in numbers}
    try:
        yield stopping
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """A `progress(done, total)` that draws on standard error, if that is a terminal."""
    from tqdm import tqdm

    with tqdm(desc=title, disable=None, leave=False) as bar:

        def progress(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield progress
