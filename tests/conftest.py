import gc
import json
import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from decoding.progress import unreported
from drivers.lsl.library import LOOPBACK_ONLY
from speller import autostart
from speller.cli.main import main

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if os.name == "nt":  # there the offscreen platform finds no font by itself
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
os.environ[LOOPBACK_ONLY] = "1"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the real data folder."""
    folder = tmp_path / "home"
    monkeypatch.setenv("SPELLER_HOME", str(folder))
    return folder


@pytest.fixture(autouse=True)
def login_entry(tmp_path, monkeypatch):
    """No test touches what really starts at login."""
    entry = autostart.DesktopEntry(tmp_path / "autostart" / "speller.desktop")
    monkeypatch.setattr(autostart, "system_entry", lambda: entry)
    return entry


@pytest.fixture(autouse=True)
def collected_on_the_gui_thread(request):
    """As in the app: Qt crashes if a worker thread happens to collect one of its objects."""
    if not {"qtbot", "qapp"} & set(request.fixturenames):
        yield
        return
    gc.disable()
    yield
    gc.collect(1)
    gc.enable()


@pytest.fixture(scope="session")
def public_data():
    if not os.environ.get("SPELLER_DATA"):
        pytest.skip("SPELLER_DATA does not name the folder of public data")
    return Path(os.environ["SPELLER_DATA"])


@pytest.fixture(scope="session")
def published_model():
    if not os.environ.get("SPELLER_MODEL"):
        pytest.skip("SPELLER_MODEL does not name the folder of SmolLM2-135M")
    return Path(os.environ["SPELLER_MODEL"])


@pytest.fixture(scope="session")
def converted_model(published_model, tmp_path_factory):
    """The real neural model, as it lies once installed."""
    from speller.language.neural import installation

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPELLER_HOME", str(tmp_path_factory.mktemp("neural")))
        installation.install(published_model, unreported)
        folder = installation.model_folder()
    yield folder
    shutil.rmtree(folder, ignore_errors=True)


@pytest.fixture
def neural(converted_model, home):
    """The real neural model is installed. Its files are shared, so never write to them."""
    shutil.copytree(converted_model, home / converted_model.name, copy_function=os.link)
    yield
    shutil.rmtree(home / converted_model.name, ignore_errors=True)


@dataclass
class Finished:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def speller(capsys):
    """Run the command line: `speller("inspect", path, "--json").json`."""

    def run(*words):
        capsys.readouterr()
        try:
            code = main([str(word) for word in words])
        except SystemExit as stop:
            code = stop.code
        return Finished(code, *capsys.readouterr())

    return run
