"""`python -m speller` is the `speller` command."""

from speller.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
