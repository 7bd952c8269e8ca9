import shutil
from dataclasses import replace

import pytest

from drivers.people.grids import grid_montage
from drivers.recording import Origin
from speller.cli.main import main
from tests.speller.people import clear_person, runs_of, saved


@pytest.fixture(scope="session")
def prepared_study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    runs = runs_of(clear_person(montage=grid_montage(2, 3), strength=6), count=6, each=2)
    # The manual's readers have real recordings, and a simulated person's model refuses a replay.
    paths = saved([replace(run, origin=Origin.SENSOR) for run in runs], folder)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPELLER_HOME", str(folder / "home"))
        assert main(["calibrate", "--user", "Bed4", *map(str, paths[:4])]) == 0
    return folder


@pytest.fixture
def study(prepared_study, tmp_path, monkeypatch):
    """Work in a folder of six simulated runs, with Bed4 calibrated on the first four."""
    shutil.copytree(prepared_study, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")  # more processes would cost more than the work
    return tmp_path


@pytest.fixture
def short_study(study):
    """Only three runs, which is enough for an example that takes all that there are."""
    for path in study.glob("run[456].snirf"):
        path.unlink()
