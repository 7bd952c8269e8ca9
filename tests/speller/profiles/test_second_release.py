"""What the second release stored after a simulated person's talk. Never edit those files."""

import json
import shutil
from contextlib import closing
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from drivers.files.reading import read_recording
from drivers.recording import Origin
from speller.bedside.checkpoint import load_checkpoint
from speller.bedside.notifications import Notifications, load_notifications
from speller.bench.practice import PracticeStore
from speller.headless import Headless
from speller.models.training import train
from speller.profiles.backup import restore
from speller.profiles.profile import open_profile
from speller.profiles.settings import Choosing, NightSettings, Settings, VoiceSettings
from speller.rehearsal.stand_in import task_for, wish_to_answer
from speller.sessions.timing import Timing
from speller.sources.choice import SourceChoice
from speller.switches.switch import Draft
from tests.speller.people import clear_person

SECOND = Path(__file__).parent / "released" / "0.2"
DECODED = json.loads((SECOND / "decoded.json").read_text())


@pytest.fixture
def copied(home):
    shutil.copytree(SECOND / "home", home)
    return open_profile("Bed 7")


@pytest.fixture(params=["folder", "backup"])
def profile(request):
    if request.param == "backup":
        return restore(SECOND / "backup.speller")
    return request.getfixturevalue("copied")


def test_the_settings_open_whole(profile):
    assert profile.settings == Settings(
        name="Bed 7",
        timing=Timing(4, 6, 0),
        choosing=Choosing(sureness=3, rest_answers="always"),
        voice=VoiceSettings(piper_folder="voices"),
        source=SourceChoice("recorded", recordings=("a.xdf",), streams={"a.xdf": "Optics"}),
        keyboard_read_s=7,
        learning=False,
        night=NightSettings(True, True, 1260, 390, tones=False, alerts=False),
        caregiver_language="fr",
    )


def test_the_menus_history_drafts_and_practice_open_whole(profile):
    assert set(profile.menus.load().messages()) == {
        "Please come.",
        "I want water.",
        "Tea",
        "Blanket",
    }
    entries = profile.history.entries()
    assert [(e.meaning, e.question, e.text, e.trials, e.unread) for e in entries] == [
        ("answer", "Are you warm?", "No", 7, True),
        ("call", "", "Please come.", 6, False),
        ("message", "", "I want water.", 7, False),
    ]
    assert [e.answered and (e.answered - e.time).seconds for e in entries] == [None, 0, 2]
    assert profile.drafts.load() == Draft("good mor", (0.99, 0.75), showing=True)
    assert profile.stand_in_drafts.load().text == "th"
    practised = [(a.task, a.reaction_s, a.right) for a in PracticeStore(profile.folder).latest()]
    assert practised == [("stroop", 0.9, True), ("calculation", 2.1, False)]


def test_the_calibrated_and_the_learned_decoders_decode_the_same(profile):
    model, later = profile.models.load_in_use(), read_recording(SECOND / "later.snirf")
    learned = profile.learning(Origin.SIMULATED).learned(model.card)
    assert (learned.trials, learned.entries, learned.sitting) == (20, {1, 2, 3}, 1)
    decoders = {"calibrated": model.decoder, "usual": learned.usual, "today": learned.today}
    for name, decoder in decoders.items():
        decoded = replace(model, decoder=decoder).decode(later)
        assert decoded == [pytest.approx(trial, abs=1e-3) for trial in DECODED[name]]


def test_the_trials_of_the_talk_open_whole(profile):
    store, card = profile.learning(Origin.SIMULATED), profile.models.load_in_use().card
    kept = store.trials(card)
    assert [each.entry for each in kept] == [1] * 7 + [2] * 6 + [3] * 7
    assert [each.example.label for each in kept[:3]] == ["rest", "stroop", "graphic"]
    assert store.trials_by_day() == {date(2026, 12, 24): 20}
    table = store.learned(card).today.table(kept[-1].example.trial)
    np.testing.assert_allclose(table, DECODED["table"], atol=1e-3)


def test_the_runs_can_be_learned_from_again(copied):
    card = copied.models.load_in_use().card
    assert card.score.minutes_per_message == pytest.approx(2.515, abs=1e-3)
    assert train(card.recipe, copied.runs.read).model.card.score.trials == card.score.trials == 36


def test_what_no_backup_holds_opens_too(copied):
    (conversation,) = copied.conversations.folder.glob("*.snirf")
    assert len(read_recording(conversation).events) >= 20
    checkpoint = load_checkpoint()
    assert (checkpoint.profile().name, checkpoint.asleep) == ("Bed 7", "paused")
    assert (checkpoint.calling, checkpoint.skipped_night) == (True, date(2026, 12, 24))
    addresses = ("json://localhost/calls",)
    assert load_notifications() == Notifications(False, addresses, "Room 2", False, True)


def test_the_person_talks_on_and_adds_to_what_was_learned(copied):
    copied.change(learning=True, night=NightSettings())
    montage = read_recording(SECOND / "later.snirf").montage
    person = clear_person(day=2, montage=montage, strength=6, rate_hz=2)
    with closing(Headless(copied, person, seed=0)) as bed:
        bed.ask("Is it better?")
        assert bed.until_said(partial(task_for, wish_to_answer(0)), 40)[0].text == "Yes"
        assert not bed.warnings
    assert copied.learning(Origin.SIMULATED).entries() == {1, 2, 3, 4}
