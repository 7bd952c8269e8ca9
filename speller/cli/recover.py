"""`speller recover`: turn the journals of interrupted recordings into SNIRF files."""

import argparse

from speller.cli.terminal import Output, warn
from speller.errors import explain

EXAMPLES = "speller recover"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add nothing: every journal is in the data folder, and names its own target."""


def run(args: argparse.Namespace) -> Output:
    """Finish every interrupted recording, and warn of those that cannot be finished."""
    from drivers.journal import recover
    from speller.home import journal_folder

    problems: list[Exception] = []
    recovered = [str(path) for path in recover(journal_folder(), problems.append)]
    warnings = [explain(problem) for problem in problems]
    for warning in warnings:
        warn(warning)
    nothing = "Nothing could be recovered." if warnings else "No recording was interrupted."
    text = "\n".join(f"Recovered {path}" for path in recovered) or nothing
    return Output({"recovered": recovered, "warnings": warnings}, text)
