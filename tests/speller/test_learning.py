import multiprocessing
import os
import random
import shutil
import sqlite3
import time
from collections import Counter
from contextlib import closing
from dataclasses import replace
from datetime import date
from itertools import count

import numpy as np
import pytest

from decoding.adaptation import Labelled
from drivers.people.grids import OEG16
from drivers.people.mismatched import MismatchedPerson
from drivers.people.simulated import SimulatedPerson
from drivers.recording import Origin
from speller.bedside import troubles
from speller.bedside.learner import REFUSED
from speller.bench.days import talk_by_day
from speller.home import home_folder
from speller.profiles import learning
from speller.profiles.backup import back_up, restore
from speller.profiles.learning import LearningStore
from speller.profiles.profile import open_profile
from speller.rehearsal.stand_in import task_for, wish_to_say
from tests.decoding.test_adaptation import bits
from tests.speller.days import Day
from tests.speller.people import shuffled
from tests.speller.switches.patients import MISTAKE

SMALL = replace(OEG16, pairs=OEG16.pairs[:8])


def person(day=0):
    background = SimulatedPerson(seed=1, day=day, montage=SMALL, rate_hz=3.0)
    return MismatchedPerson(background, seed=1, strength=2.5)


@pytest.fixture(scope="module")
def calibrated_home(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPELLER_HOME", str(folder := tmp_path_factory.mktemp("calibrated")))
        day = Day("Bed", person(), seed=0)
        assert day.calibrate(12).usable
        day.bed.close()
    return folder


@pytest.fixture
def day(calibrated_home, home):
    shutil.copytree(calibrated_home, home, dirs_exist_ok=True)
    day = Day("Bed", person(day=1), seed=1)
    with closing(day.bed):
        yield day


def store(day):
    return day.bed.profile.learning(Origin.SIMULATED)


def card(day):
    return day.bed.profile.models.load_in_use().card


def talk(day, messages):
    for _ in range(messages):
        day.say()
    day.bed.begin()


def has_learned(day):
    bedside = day.bed.bedside
    return bedside.talk.decoder.decoder is not bedside.learner.calibrated.decoder


def test_the_labels_are_what_the_person_did_and_the_new_model_takes_over(day):
    done, perform = {}, day.bed.person.perform
    day.bed.person.perform = lambda task, at, s: (done.update({at: task}), perform(task, at, s))
    day.idle("plays along", 4)
    idled_s = day.bed.now_s
    talk(day, 4)
    kept = [each.example for each in store(day).trials(card(day))]
    assert len(kept) > 25
    assert np.mean([done[each.trial.onset_s] == each.label for each in kept]) > 0.9
    assert sum(each.trial.onset_s < idled_s for each in kept) <= 3
    assert has_learned(day)
    assert not day.bed.warnings


def test_the_score_stays_the_calibrations(day):
    talk(day, 3)
    assert has_learned(day)
    assert day.bed.bedside.talk.model.card == card(day)


def test_many_sittings_are_kept_rather_than_the_last_few(day):
    talk(day, 1)
    kept = store(day).trials(card(day))[0]
    for sitting in range(2, 26):
        store(day).add(card(day), [kept.example] * 100, kept.entry, sitting)
    counts = Counter(each.sitting for each in store(day).trials(card(day)))
    assert counts.total() == learning.MOST_TRIALS
    assert (min(counts), counts[24], counts[25]) == (8, 30, 100)


def test_a_moved_sensor_is_learned(day):
    day.bed.person.place_sensor(12, 0)
    talk(day, 5)
    learner, trials, labels = day.bed.bedside.learner, [], shuffled(card(day).recipe.classes, 20)
    for task in labels:
        day.bed.trial(lambda view, task=task: task)
        trials.append(day.bed.bedside.sensor.probabilities.trial)
    later = Labelled(trials, labels)
    assert bits(learner.model.decoder, later) > bits(learner.calibrated.decoder, later) + 0.4


def test_the_morning_looks_for_the_fit_until_a_message_has_taught_it(day):
    def follows_the_signal(day):
        before = day.bed.bedside.talk.decoder
        for task in card(day).recipe.classes:
            day.bed.trial(lambda view, task=task: task)
        return day.bed.bedside.talk.decoder is not before

    talk(day, 2)
    day.bed.close()
    later = Day("Bed", person(day=2), seed=2)
    with closing(later.bed):
        later.bed.begin()
        assert follows_the_signal(later)
        talk(later, 2)
        assert not follows_the_signal(later)


def test_a_withdrawn_message_is_unlearned(day):
    talk(day, 2)
    withdrawn = day.bed.profile.history.entries()[0].id
    assert withdrawn in store(day).entries()
    wish = wish_to_say(day.bed.bedside.switchboard.menu_switch.tree, MISTAKE)
    day.bed.until_said(lambda view: task_for(wish, view), 100)
    day.bed.begin()
    assert withdrawn not in store(day).entries()
    assert store(day).learned(card(day))


def test_deleting_the_history_takes_the_learning_with_it(day):
    talk(day, 2)
    history = day.bed.profile.history
    history.delete(entry.id for entry in history.entries())
    day.bed.bedside.switchboard.change()
    day.idle("rests", 1)
    assert not store(day).entries()
    assert not has_learned(day)


@pytest.mark.parametrize("why", ["turned off", "by hand", "unverified", "a stand-in's"])
def test_nothing_is_learned_from_what_may_not_teach(day, why):
    model = day.bed.profile.models.load_in_use()
    changes = {
        "unverified": {"score": replace(model.card.score, p_value=0.5)},
        "a stand-in's": {"origin": Origin.SENSOR},
    }
    day.bed.bedside.change_settings(learning=why != "turned off")
    day.bed.talk(replace(model, card=replace(model.card, **changes.get(why, {}))))
    if why == "by hand":
        day.idle("rests", 1)
        for key in ("tile:to-m1", "tile:1.1"):
            day.bed.bedside.press(key)
        day.bed.begin()
    else:
        talk(day, 1)
    assert day.bed.profile.history.entries()
    assert not any(day.bed.profile.learning(origin).entries() for origin in Origin)


def test_nonsense_is_refused_and_the_last_good_model_stays(day):
    talk(day, 2)
    good, classes = store(day).learned(card(day)), card(day).recipe.classes
    wrong = dict(zip(classes, np.roll(classes, 1).tolist(), strict=True))
    kept = store(day).trials(card(day))
    for sitting in range(100, 115):
        examples = [replace(each.example, label=wrong[each.example.label]) for each in kept]
        store(day).add(card(day), examples, kept[0].entry, sitting)
    talk(day, 2)
    assert REFUSED in day.bed.warnings
    assert store(day).learned(card(day)).time == good.time
    assert has_learned(day)


def test_what_is_stored_is_bounded_wordless_and_in_the_backup(day, monkeypatch, tmp_path):
    monkeypatch.setattr(learning, "MOST_TRIALS", 20)
    talk(day, 4)
    assert len(store(day).trials(card(day))) == 20
    with closing(sqlite3.connect(store(day).path)) as database:
        rows = database.execute("SELECT day, conditions, label FROM trials").fetchall()
    said = {f'"{entry.text}"' for entry in day.bed.profile.history.entries()}
    assert not any(text in str(rows) for text in said)
    assert {label for *_, label in rows} <= set(card(day).recipe.classes)
    back_up(day.bed.profile, tmp_path / "bed.speller")
    assert restore(tmp_path / "bed.speller").learning(Origin.SIMULATED).learned(card(day))


def test_the_next_day_begins_with_what_was_learned_unless_the_operator_goes_back(day):
    talk(day, 2)
    day.bed.close()
    later = Day("Bed", person(day=2), seed=2)
    with closing(later.bed):
        later.bed.begin()
        assert has_learned(later)
        (today,) = talk_by_day(later.bed.profile, card(later))
        assert today.messages == 2
        assert today.minutes == pytest.approx(np.mean(day.messages.minutes), rel=0.3)
        later.bed.bedside.forget_learning(Origin.SIMULATED, date.today())
        later.bed.begin()
        assert not has_learned(later)


@pytest.mark.parametrize("damage", ["no database", "newer", "decoder"])
def test_a_damaged_store_never_stops_the_talk(day, damage):
    talk(day, 2)
    day.bed.close()
    if damage == "no database":
        store(day).path.write_bytes(b"not a database" * 100)
    else:
        change = (
            "PRAGMA user_version = 99" if damage == "newer" else "UPDATE decoders SET usual=x'00'"
        )
        with closing(sqlite3.connect(store(day).path)) as database, database:
            database.execute(change)
    later = Day("Bed", person(day=2), seed=2)
    with closing(later.bed):
        talk(later, 1)
        assert (later.messages.wrong, later.messages.unsaid) == (0, 0)
        assert bool(later.bed.warnings) == (damage != "decoder")


def test_a_lost_signal_says_nothing_and_a_check_is_asked_for(day, monkeypatch):
    monkeypatch.setattr(troubles, "SILENT_MINUTES", 25)
    day.bed.person.strength = 0
    day.say()
    assert (day.messages.unsaid, day.bed.warnings) == (1, [troubles.SILENT])
    day.bed.person.strength = 2.5
    day.say()
    assert (day.messages.unsaid, day.bed.warnings) == (1, [])


def keep_learning(home, pipe):
    os.environ["SPELLER_HOME"] = str(home)
    profile = open_profile("Bed")
    card, store = profile.models.load_in_use().card, profile.learning(Origin.SIMULATED)
    learned, kept = store.learned(card), store.trials(card)
    for number in count():
        store.add(card, [each.example for each in kept[:10]], kept[0].entry, number)
        store.keep(card, learned)
        pipe.send(number)


def test_a_kill_during_learning_loses_no_model(day):
    talk(day, 2)
    day.bed.close()
    context, moments = multiprocessing.get_context("spawn"), random.Random(0)
    for _ in range(3):
        hearing, telling = context.Pipe(duplex=False)
        child = context.Process(target=keep_learning, args=(home_folder(), telling))
        child.start()
        telling.close()
        hearing.recv()
        time.sleep(moments.uniform(0, 0.05))  # the random moment
        child.kill()
        child.join()
        assert LearningStore(store(day).path).learned(card(day))
        assert store(day).trials(card(day))
