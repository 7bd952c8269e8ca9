"""Parse the command line and run one command.

A command is a module with `EXAMPLES`, `add_arguments(parser)` and `run(args) -> Output | None`.
It imports its heavy dependencies inside `run`, so that `--help` is quick.
"""

import argparse
import io
import logging
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from speller import __version__
from speller.cli.terminal import add_json_flag, printable, show
from speller.errors import EXPECTED_ERRORS, explain

COMMANDS = {
    "demo": "open the app with a simulated or recorded person, ready to talk",
    "inspect": "describe a recording",
    "convert": "write any readable recording as SNIRF",
    "calibrate": "train a person's model on recordings, and save it",
    "decode": "decode every event of a recording with a person's model",
    "evaluate": "cross-validate methods on one person's recordings",
    "rehearse": "talk with a stand-in person, without a window",
    "menu": "check or convert a menu file",
    "prediction": "install or remove the neural language model",
    "streams": "list LSL streams",
    "record": "record a live stream as SNIRF",
    "recover": "turn the journals of interrupted recordings into SNIRF files",
    "play": "publish a recording, or the simulator, on LSL",
}

EXAMPLES = """\
speller                       open the app
speller demo                  try it without a sensor
speller calibrate --user Bed4 run1.snirf run2.snirf
speller rehearse --accuracy 0.73 --messages 100
speller inspect --help        the flags and examples of one command"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """One message, without the screenful of usage that would hide it."""
        self.exit(2, f"{self.prog}: {message}. See `{self.prog} --help`.\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command. Returns 0, or 2 for bad input, 1 for a bug and 130 after Ctrl-C."""
    words = list(sys.argv[1:] if argv is None else argv)
    if sys.platform == "win32":  # its shells leave `run*.snirf` to the program
        words = [name for word in words for name in _matches(word)]
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a code page may lack a user's script
    args = build_parser(words).parse_args(words)
    if args.home:
        os.environ["SPELLER_HOME"] = args.home
    try:
        output = import_module(f"speller.cli.{args.command or 'app'}").run(args)
        if output is not None:
            show(output, as_json=args.json)
    except EXPECTED_ERRORS as error:
        print(printable(explain(error)), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        _log(error)
        print(explain(error), file=sys.stderr)
        return 1
    return 0


def build_parser(words: Sequence[str]) -> argparse.ArgumentParser:
    """The parser, with the flags of only those commands that `words` name."""
    parser = _Parser(
        prog="speller",
        description="A communication aid, driven by fNIRS. With no command, it opens the app.",
        epilog=_epilog(EXAMPLES),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"Speller {__version__}")
    whom = parser.add_mutually_exclusive_group()
    whom.add_argument("--user", dest="person", metavar="NAME", help="the person to open")
    whom.add_argument("--resume", action="store_true", help="go on where the app last was")
    parser.add_argument("--home", metavar="FOLDER", help="the data folder, as SPELLER_HOME")
    parser.add_argument("--json", action="store_true", help=argparse.SUPPRESS)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name, help=summary, description=summary, formatter_class=parser.formatter_class
        )
        if name in words:
            module = import_module(f"speller.cli.{name}")
            command.epilog = _epilog(module.EXAMPLES)
            module.add_arguments(command)
            add_json_flag(command)
    return parser


def _log(error: Exception) -> None:
    from speller.home import start_logging

    start_logging()
    logging.getLogger(__name__).error("A command failed", exc_info=error)


def _matches(word: str) -> list[str]:
    path = Path(word)
    found = sorted(path.parent.glob(path.name)) if path.name.count("*") == 1 else []
    return [str(each) for each in found] or [word]


def _epilog(examples: str) -> str:
    return "\n  ".join(["examples:", *examples.splitlines()])
