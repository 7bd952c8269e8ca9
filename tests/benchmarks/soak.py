"""Twelve hours at the bedside

A simulated person talks through the real window for 12 hours of signal, hurried: messages, spelled
sentences, questions and rests, with speech, recording and the docked signal panel all on. Memory
is the process's resident size. The kills hit a process that records and saves without a pause.
"""

import itertools
import os
import random
import tempfile

import psutil

from tests.benchmarks.figures import report

HOURS = 12
SENTENCES = ("please open the window", "i slept well", "who is coming today", "thank you")


def measure():
    with tempfile.TemporaryDirectory() as home:
        os.environ["SPELLER_HOME"] = home
        return _soak() | _kills()


def _soak():
    from PySide6.QtWidgets import QApplication

    from drivers.people.simulated import SimulatedPerson
    from speller.bedside.demo import simulated_demo
    from speller.ui.app import collect_garbage_on
    from tests.speller.ui.ward import Ward, until

    ward, demo, sizes_mb = Ward(), simulated_demo(), []
    collect_garbage_on(QApplication.instance())
    demo.profile.change(recordings_limit_mb=50)
    ward.talk_with_stand_in(demo.profile, SimulatedPerson(day=1))
    ward.click("Signal")
    feed, process, right, troubles = ward.bedside.sensor.feed, psutil.Process(), [], set()

    def note():
        sizes_mb.append((feed.now_s, process.memory_info().rss / 1e6))
        troubles.update(ward.bedside.troubles.messages)
        ward.sound.played.clear()

    choices = random.Random(0)
    for turn in itertools.takewhile(lambda _: feed.now_s < HOURS * 3600, itertools.count()):
        right.append(_take_turn(ward, turn, choices))
        rested_s = feed.now_s + choices.choice([0, 0, 60, 600])
        until(lambda until_s=rested_s: feed.now_s >= until_s)
        note()
    ward.close()
    first_hour_mb = next(size_mb for time_s, size_mb in sizes_mb if time_s >= 3600)
    most_mb = max(size_mb for _, size_mb in sizes_mb)
    return {
        "Messages and answers that came out as meant, simulated": f"{sum(right)} of {len(right)}",
        "Errors shown": str(len(troubles)),
        "Most memory": f"{most_mb:.0f} MB",
        "Growth after the first hour, at most": f"{most_mb - first_hour_mb:.0f} MB",
    }


def _take_turn(ward, turn, choices):
    from speller.rehearsal.stand_in import wish_to_answer, wish_to_say

    switchboard = ward.bedside.switchboard
    if turn % 10 == 1:
        sentence = choices.choice(SENTENCES)
        return ward.next_said(ward.wish_to_spell(sentence)).text.lower().rstrip(".?") == sentence
    if turn % 10 == 2:
        ward.bedside.ask("Are you comfortable?")
        return ward.next_said(wish_to_answer(0)).text == "Yes"
    tile = choices.choice([tile for tile in switchboard.menus.tiles() if tile.speaks])
    said = ward.next_said(wish_to_say(switchboard.menu_switch.tree, tile.id))
    ward.bedside.speaker.stop_ringing()
    return said.text == tile.message


def _kills():
    from speller.profiles.profile import create_profile
    from tests.speller.kills import losses_after

    losses = losses_after(create_profile("Kills"), kills=100)
    lost = losses.profiles + losses.menus + losses.drafts + losses.entries
    return {
        "100 kills: settings, menus, drafts and history entries lost": str(lost),
        "100 kills: most signal lost in one": f"{losses.most_signal_s:.1f} s",
    }


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    report(measure())
