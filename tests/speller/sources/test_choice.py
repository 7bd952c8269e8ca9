from contextlib import closing

import pytest

from drivers.files.snirf_writer import write_snirf
from drivers.lsl import library
from drivers.people.person import perform_run
from drivers.people.simulated import SimulatedPerson
from drivers.recording import Origin
from drivers.source import Chunk, Connected
from speller.errors import SpellerError
from speller.sources.choice import SourceChoice, open_source
from speller.sources.streams import network_is_on, set_network
from speller.storage import load_document, save_document
from tests.drivers.layouts.descriptions import nirx
from tests.drivers.lsl.devices import Device, Listener


def test_each_kind_of_choice_can_be_stored_and_opened(tmp_path):
    run, stored = tmp_path / "run.snirf", tmp_path / "choice.json"
    write_snirf(perform_run(SimulatedPerson(), ["calculation", "rest"] * 3), run)
    with closing(Device(nirx())) as device:
        for origin, choice in {
            Origin.SENSOR: SourceChoice("stream", device.name),
            Origin.SIMULATED: SourceChoice("simulated"),
            Origin.RECORDED: SourceChoice("recorded", recordings=(str(run),)),
        }.items():
            save_document(stored, choice, version=1)
            assert load_document(stored, SourceChoice, version=1) == choice
            with closing(Listener(open_source(choice))) as listener:
                assert listener.next(Connected).origin is origin
                listener.next(Chunk)


def test_the_network_setting_is_off_at_first_and_a_newer_file_is_kept(home, monkeypatch):
    monkeypatch.setattr(library, "_reach", library._Reach(loaded=False))
    assert not network_is_on()
    set_network(True)
    assert network_is_on()
    assert library.needs_restart()
    (home / "network.json").write_text('{"version": 2}')
    with pytest.raises(SpellerError, match="newer Speller"):
        set_network(False)
    assert (home / "network.json").read_text() == '{"version": 2}'
