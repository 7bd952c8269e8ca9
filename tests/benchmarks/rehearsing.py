"""What the benchmarks of choosing share: `speller rehearse`, run in this process."""

import os
import tempfile
from collections import Counter
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from unittest import mock

from speller.cli.main import build_parser
from speller.rehearsal.reference import REFERENCE_ACCURACY

REFERENCE = ("--accuracy", REFERENCE_ACCURACY)
TRIALS_A_DAY = 5400


def speller(*words):
    """What the command would print with --json."""
    words = [str(word) for word in words]
    args = build_parser(words).parse_args(words)
    return import_module(f"speller.cli.{args.command}").run(args).fields


def rehearse(*words, seeds=(1,)):
    """The counts, summed over the seeds."""
    total = Counter()
    for seed in seeds:
        fields = speller("rehearse", *words, "--seed", seed)
        total.update({key: value for key, value in fields.items() if key != "prediction"})
    return total


def said(counts):
    trials, attempted = counts["trials"], counts["attempted"]
    return (
        f"{trials / attempted:.1f} trials a message; {counts['correct']:,} right and "
        f"{counts['wrong']:,} wrong of {attempted:,}"
    )


@contextmanager
def scratch_home():
    """A folder for files, which is also the data folder meanwhile."""
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, SPELLER_HOME=folder):
        yield Path(folder)


def eight_by_eight(folder):
    """A file of eight menus with eight messages each."""
    path = folder / "eight-by-eight.txt"
    lines = (f"  Message {m}.{n}" if n else f"Menu {m}" for m in range(1, 9) for n in range(9))
    path.write_text("\n".join(lines), encoding="utf-8")
    return path
