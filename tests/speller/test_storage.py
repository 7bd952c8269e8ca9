import os
from pathlib import Path
from string import ascii_uppercase

import pytest

from speller.errors import explain
from speller.home import make_private_folder


def test_a_missing_drive_is_named(tmp_path, monkeypatch):
    if os.name == "nt":
        drives = (Path(f"{letter}:/") for letter in reversed(ascii_uppercase))
        drive = next(each for each in drives if not each.exists())
    else:  # only Windows has roots that can be missing
        drive = Path(tmp_path.anchor)
    with monkeypatch.context() as patch:
        if os.name != "nt":
            patch.setattr(Path, "is_dir", lambda _: False)
        with pytest.raises(OSError, match="drive") as raised:
            make_private_folder(drive / "Speller" / "people")
    assert explain(raised.value).startswith(f"{drive}: this drive is not connected.")
