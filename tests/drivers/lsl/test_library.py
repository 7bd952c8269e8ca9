"""The network setting is tested by its text alone: nothing here may look beyond loopback."""

import os
import subprocess
import sys
from configparser import ConfigParser

import pytest

from drivers.errors import DriverError
from drivers.lsl import library
from drivers.lsl.library import LOOPBACK_ONLY, configuration, load_pylsl
from tests.drivers.lsl import devices  # noqa: F401 (holds LSL to loopback)


def settings(text):
    parser = ConfigParser()
    parser.read_string(text)
    return {key: value for section in parser.values() for key, value in section.items()}


def test_only_the_setting_or_a_configuration_of_ones_own_looks_further(monkeypatch, tmp_path):
    loopback = configuration(network=False)
    assert settings(loopback)["resolvescope"] == "machine"
    assert settings(loopback)["knownpeers"] == "{127.0.0.1}"
    own = tmp_path / "own.cfg"
    own.touch()
    monkeypatch.setenv("LSLAPICFG", str(own))
    assert configuration(network=True) == loopback
    monkeypatch.delenv(LOOPBACK_ONLY)
    assert configuration(network=False) is None
    monkeypatch.setattr(library, "own_configuration", lambda: None)
    assert configuration(network=False) == loopback
    assert settings(configuration(network=True)) == {"level": "-3"}


def test_liblsl_accepts_the_text():
    """It falls back to its defaults on any mistake, and then logs; the last line silences it."""
    script = "from drivers.lsl.library import load_pylsl; print(load_pylsl().protocol_version())"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, env=os.environ)
    assert (done.stdout.strip(), done.stderr) == (b"110", b"")


def test_a_missing_liblsl_is_explained(monkeypatch, speller):
    monkeypatch.setitem(sys.modules, "pylsl", None)
    with pytest.raises(DriverError, match="liblsl"):
        load_pylsl()
    finished = speller("streams")
    assert finished.code == 2
    assert "PYLSL_LIB" in finished.err
