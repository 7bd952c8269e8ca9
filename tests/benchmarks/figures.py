"""What every benchmark shares: where the public data is, and how figures are printed."""

import os
from pathlib import Path

from speller.cli.output import table


def public_data():
    folder = os.environ.get("SPELLER_DATA")
    return Path(folder) if folder else None


def report(figures):
    print(table(figures.items()), flush=True)
