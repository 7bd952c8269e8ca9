"""What every benchmark shares: where the public data is, and how figures are printed."""

import os
import sys
from pathlib import Path

from speller.cli.terminal import table


def public_data():
    folder = os.environ.get("SPELLER_DATA")
    return Path(folder) if folder else None


def install_neural_model():
    """Into the data folder, from the folder that SPELLER_MODEL names."""
    from decoding.progress import unreported
    from speller.language.neural import installation

    if not os.environ.get("SPELLER_MODEL"):
        sys.exit("Set SPELLER_MODEL to the folder of SmolLM2-135M, or its figures would be lost.")
    installation.install(Path(os.environ["SPELLER_MODEL"]), unreported)


def report(figures):
    print(table(figures.items()), flush=True)
