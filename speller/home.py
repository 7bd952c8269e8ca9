"""Where the app keeps its data on this computer."""

import os
from pathlib import Path

from platformdirs import user_data_path


def home_folder() -> Path:
    return chosen_home_folder() or user_data_path("Speller", appauthor=False)


def chosen_home_folder() -> Path | None:
    chosen = os.environ.get("SPELLER_HOME")
    return Path(chosen).expanduser() if chosen else None


def people_folder() -> Path:
    return home_folder() / "people"


def journal_folder() -> Path:
    return home_folder() / "journals"
