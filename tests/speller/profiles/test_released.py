"""What each release stored, with a simulated person's signal. Never edit or rewrite those files."""

import json
import shutil
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest

from drivers.files.reading import read_recording
from drivers.layouts.mapping import UndescribedColumns, cortivision_preset
from drivers.recording import Origin
from speller.bench.protocols import ProtocolStore
from speller.headless import Headless
from speller.models.training import train
from speller.profiles.backup import restore
from speller.profiles.profile import open_profile
from speller.profiles.settings import Choosing, Look, Settings, VoiceSettings
from speller.rehearsal.stand_in import task_for, wish_to_say
from speller.sessions.timing import Timing
from speller.sources.choice import SourceChoice
from speller.sources.mappings import recall_mapping
from speller.sources.streams import network_is_on
from speller.switches.switch import Draft, Meaning, Outcome
from tests.speller.people import clear_person

FIRST = Path(__file__).parent / "released" / "0.1"


@pytest.fixture(params=["folder", "backup"])
def profile(request, home):
    if request.param == "backup":
        return restore(FIRST / "backup.speller")
    shutil.copytree(FIRST / "home", home)
    return open_profile("Bed 4")


def test_the_settings_open_whole(profile):
    assert profile.settings == Settings(
        name="Bed 4",
        language="de",
        tasks=("left_hand", "singing"),
        paces_s={"stroop": 1.5},
        rest="alphabet",
        timing=Timing(5, 10, 2),
        choosing=Choosing("pooled", 3, True, 6, True, "F8", 2.5),
        voice=VoiceSettings("a voice", 1.2, 0.8, True, "room", "ear"),
        look=Look("light", 1.25, 8, True),
        source=SourceChoice("stream", "Cap", "bedside", "1"),
        recordings_limit_mb=500,
        publish_markers=True,
    )
    protocol = ProtocolStore(profile.folder).chosen()
    assert (protocol.name, protocol.timing, protocol.pauses_s) == ("Kurz", Timing(3, 8, 2), (0, 4))


def test_the_menus_words_and_history_open_whole(profile):
    menus = profile.menus.load()
    water = next(tile for tile in menus.tiles() if tile.label == "Wasser")
    assert set(menus.messages()) == {"Ich möchte Wasser.", "Tee", "Hilfe"}
    assert (water.cue, water.priority, water.sound.content) == ("W", 2, b"RIFF")
    assert water.picture.content.startswith(b"\x89PNG")
    assert [version.change for version in profile.menus.versions()] == ["Second", "First"]
    assert [(e.text, e.probability, e.route, e.withdrawn) for e in profile.history.entries()] == [
        ("Das war falsch", 0.992, "brain", False),
        ("Ja", None, "hand", True),
        ("Guten Morgen", 0.991, "brain", False),
        ("Ich möchte Wasser.", 0.995, "brain", False),
    ]
    assert profile.history.use_counts() == {water.id: 1}
    assert profile.drafts.load() == Draft("mein bei", (0.99, 0.8), showing=True)
    assert profile.stand_in_drafts.load() == Draft("a")
    assert profile.words.words() == ("Bremen",)
    assert profile.words.writings() == {"brief.txt": "Es regnet schon wieder."}


def test_the_history_is_upgraded_whole_when_it_is_first_written_to(profile):
    history, stored = profile.history, profile.history.path.read_bytes()
    before = history.entries()
    assert (history.unread(), history.path.read_bytes()) == ([], stored)
    call = history.add(Outcome(Meaning.CALL, "Hilfe", 0.99, 9), "brain", after_failed_check=True)
    assert [entry.id for entry in history.unread()] == [call]
    history.acknowledge([call])
    newest, *older = history.entries()
    assert older == before
    assert (newest.after_failed_check, newest.unread) == (True, False)
    assert newest.answered >= newest.time


@pytest.mark.parametrize("number", [1, 2], ids=["refitted", "from its arrays"])
def test_each_model_decodes_the_same(profile, number):
    decoded = profile.models.load(number).decode(read_recording(FIRST / "later.snirf"))
    then = json.loads((FIRST / "decoded.json").read_text())[str(number)]
    assert decoded == [pytest.approx(trial, abs=1e-3) for trial in then]


def test_the_runs_can_be_learned_from_again(profile):
    first, _ = profile.runs.all()
    assert (len(first.trials), len(first.left_out_s), first.comfort) == (18, 1, {"fatigue": 2})
    card = profile.models.load_in_use().card
    assert train(card.recipe, profile.runs.read).model.card.score.trials == card.score.trials == 35


def test_what_belongs_to_the_computer_opens_too(home, speller, monkeypatch, tmp_path):
    shutil.copytree(FIRST / "home", home)
    monkeypatch.chdir(tmp_path)
    assert recall_mapping(UndescribedColumns("Cap", 8)) == cortivision_preset(4)
    assert not network_is_on()
    (path,) = speller("recover", "--json").json["recovered"]
    recording = read_recording(Path(path))
    assert (len(recording.times_s), len(recording.events)) == (60, 1)


def test_the_person_keeps_their_timing_gains_late_evidence_and_goes_on_to_learn(profile):
    montage = read_recording(FIRST / "later.snirf").montage
    person = clear_person(day=9, montage=montage)
    with closing(Headless(profile, person, seed=0)) as bed:
        switchboard = bed.bedside.switchboard
        assert bed.begin().task_s == 10
        water = next(tile for tile in switchboard.menus.tiles() if tile.label == "Wasser")
        for _ in range(2):
            wish = wish_to_say(switchboard.menu_switch.tree, water.id)
            assert bed.until_said(partial(task_for, wish), 100)[0].text == water.message
        assert bed.bedside.sensor.probabilities.table is not None
        bed.begin()
        assert not bed.warnings
    assert profile.learning(Origin.SIMULATED).learned(profile.models.load_in_use().card)
