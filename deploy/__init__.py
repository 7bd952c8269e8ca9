"""Getting Speller onto a computer: what `run.py` sets up, and the bundle. Not in the wheel."""
