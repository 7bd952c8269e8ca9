"""`python -m speller` is the `speller` command. So is this file, run by its path."""

import sys
from pathlib import Path

if __name__ == "__main__":
    if not __package__:  # as a login starts a checkout
        sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

    from speller.cli.main import main

    raise SystemExit(main())
