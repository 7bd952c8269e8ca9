"""A stand-in with closed eyes: it knows its own menus, and hears only the earpiece."""

import re
from dataclasses import replace

import pytest

from drivers.people.paced import PersonSource
from speller.menus.tree import Action
from speller.profiles.profile import create_profile
from speller.tasks.catalogue import task_named
from speller.voice.sound import Tone
from tests.speller.people import calibrated, clear_person, runs_of
from tests.speller.ui.ward import HURRIED, until
from tests.speller.voice.capture import needs_a_voice

TASKS = ("left_hand", "serial_subtraction")
BY_TITLE = {task_named(task).title: task for task in (*TASKS, "rest")}

pytestmark = needs_a_voice


class Listener(PersonSource):
    """Whatever the app tells a stand-in to do, this one does what the last prompt called for."""

    def __init__(self, sound):
        super().__init__(clear_person(day=1), "Listener", HURRIED)
        self._sound, self.place, self.wanted = sound, "", lambda place: []
        self.unprompted = "rest"

    def prompts(self):
        return [
            s.name
            for s, device in self._sound.played
            if device == "ear" and s.name not in list(Tone)
        ]

    def perform(self, task, onset_s, duration_s):
        prompts = self.prompts()
        task = self._task(prompts[-1]) if prompts else self.unprompted
        super().perform(task, onset_s, duration_s)

    def _task(self, prompt):
        offers = {}
        for part in prompt.rstrip(".").replace("? ", ". ").split(". "):
            names, colon, title = part.rpartition(": ")
            if colon:
                offers |= dict.fromkeys(
                    names.split(", "), BY_TITLE[re.sub(r" \d+ minus \d+$", "", title)]
                )
            elif not part.startswith(("About to say", "To stop it", "Resting picks")):
                self.place = part
        wanted = self.wanted(self.place)
        named = (offers[name] for name in (*wanted, "Anything else") if name in offers)
        return next(named, "rest") if wanted else "rest"


@pytest.fixture
def listener(ward):
    profile = create_profile("Bed 4")
    calibrated(profile, runs_of(clear_person(), classes=(*TASKS, "rest"), each=5))
    settings = profile.settings
    voice = replace(settings.voice, message_device="room", cue_device="ear")
    profile.change(choosing=replace(settings.choosing, by_ear=True), voice=voice)
    ward.window.open_person(profile)
    ward.bedside.connect(source := Listener(ward.sound))
    return source


def heard_in_the_room(ward):
    return [sound.name for sound, device in ward.sound.played if device == "room"]


def test_a_message_is_chosen_from_the_prompts_alone(ward, listener):
    menus = ward.bedside.switchboard.menus
    route = next(route for route in menus.routes().values() if len(route) == 1)
    opener = route[0]
    tile = next(tile for tile in menus.menus[opener.opens].tiles if tile.action is Action.SAY)
    ways = {"Home": [opener.cue or opener.label], opener.label: [tile.cue or tile.label]}
    listener.wanted = lambda place: [*ways.get(place, ["Go back"]), "Wake up"]
    ward.click("Start")
    until(lambda: ward.bedside.talk)
    ward.click("History")  # no screen is needed
    assert until(lambda: heard_in_the_room(ward)) == [tile.message]
    assert all(" minus " in prompt for prompt in listener.prompts() if "Subtract" in prompt)
    assert all(prompt.split("anything else.")[-1].count(",") <= 3 for prompt in listener.prompts())


def test_a_word_is_spelled_from_the_prompts_alone(ward, listener):
    def wanted(place):
        typed = place.removeprefix("So far, ") if place.startswith("So far") else None
        if typed is None:
            return ["T", "tea"] if place == "Keyboard" else ["Keyboard", "Go back"]
        ways = {"T": ["E", "tea"], "T E": ["A", "tea"], "T E A": ["Say"], "tea": ["Say"]}
        return ways.get(typed, ["Delete"])

    listener.wanted = wanted
    ward.click("Start")
    assert [said.rstrip(".") for said in until(lambda: heard_in_the_room(ward))] == ["Tea"]


def test_tones_mark_the_start_and_the_end_of_the_task(ward, listener):
    listener.speed = 10
    ward.click("Start")
    until(lambda: Tone.STOP in ward.sound.heard)
    assert ward.sound.heard[1:3] == [Tone.START, Tone.STOP]


@pytest.mark.parametrize("tones", [True, False])
def test_at_night_the_prompts_stop_until_the_patient_works_and_they_can_call(ward, listener, tones):
    bedside = ward.bedside
    bedside.change_settings(night=replace(bedside.profile.settings.night, tones=tones))
    ward.click("Night")
    ward.click("Start")
    until(lambda: bedside.talk and bedside.talk.hushed)
    ward.sound.played.clear()
    listener.speed, hushed_s = 20, bedside.sensor.feed.now_s
    until(lambda: bedside.sensor.feed.now_s > hushed_s + 50)
    assert set(ward.sound.heard) - {Tone.STOP} == ({Tone.START} if tones else set())
    listener.speed = HURRIED
    listener.unprompted, listener.wanted = "left_hand", lambda place: ["Help"]
    until(lambda: bedside.speaker.ringing)


def test_tasks_that_must_be_seen_are_refused_by_ear(ward):
    profile = calibrated(create_profile("Bed 4"))
    profile.change(choosing=replace(profile.settings.choosing, by_ear=True))
    ward.window.open_person(profile)
    ward.reads("tasks that must be seen")


def test_at_night_a_fault_is_told_in_the_earpiece_of_someone_who_is_choosing(ward, listener):
    listener.speed = 1
    ward.click("Night")
    ward.click("Start")
    until(lambda: ward.bedside.talk and ward.bedside.talk.trial)
    ward.bedside.talk.refusal = "The sensor is another one."
    until(lambda: Tone.FAULT in ward.sound.heard)
    assert [device for sound, device in ward.sound.played if sound.name == Tone.FAULT] == ["ear"]
