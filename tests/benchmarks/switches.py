"""Choosing a message

`speller rehearse` draws messages evenly from eight menus of eight, one straight after another. The
simulated person is the reference person of [switches.md](switches.md), with three tasks unless the
line says otherwise. The real person is person7 of the FineMI recordings (Yi et al. 2025),
calibrated on runs 1 to 4; each rehearsal draws from the 80 trials of runs 5 and 6, so the same
trials come many times and the seeds are not independent.

A step is the processor time of one `step` of the switch, from a trial's probabilities to the next
view, with the language model loaded. The long sentence is typed by the reference person, and its
steps are timed from the 180th character to Say, each as its median over three identical runs.
"""

import time
from collections import Counter

import numpy as np

from speller.language.model import LanguageModel
from speller.rehearsal.stand_in import wish_to_spell
from speller.switches.switch import SURENESS
from tests.benchmarks.figures import public_data, report
from tests.benchmarks.rehearsing import (
    REFERENCE,
    eight_by_eight,
    rehearse,
    said,
    scratch_home,
    speller,
)
from tests.speller.switches.patients import KINDS, Patient, grid, menu_set, messages

LONG_SENTENCE = (
    "when my daughter comes tomorrow please ask her to bring the blue blanket from the cupboard "
    "upstairs and the book about birds that i was reading in the garden before i came into "
    "hospital last september"
)
OTHER_PEOPLE = {
    "1 task at 75%": ("--accuracy", 0.75, "--tasks", 1),
    "2 tasks at 80%": ("--accuracy", 0.8, "--tasks", 2),
    "4 tasks at 70%": ("--accuracy", 0.7, "--tasks", 4),
    "3 tasks at 55%": ("--accuracy", 0.55),
    "by ear, naming 3 tiles": (*REFERENCE, "--name-at-most", 3),
}


def simulated(menu):
    def choose(count, *words):
        return said(rehearse("--menu", menu, "--messages", count, *words))

    for kind in KINDS:
        count = 1000 if kind == "pooled" else 300
        yield f"{kind} switch, simulated", choose(count, *REFERENCE, "--switch", kind)
    for kind in KINDS:
        clear = ("--accuracy", 0.99, "--switch", kind)
        yield f"{kind} switch, simulated at 99%", choose(300, *clear)
    for place, level in enumerate(SURENESS):
        how = (*REFERENCE, "--sureness", place)
        yield f"pooled, sureness {level.name}, simulated", choose(500, *how)
    for name, words in OTHER_PEOPLE.items():
        yield f"pooled, {name}, simulated", choose(200, *words)
    yield "pooled, starter menus, simulated", said(rehearse(*REFERENCE, "--messages", 500))


def real(menu, data):
    runs = sorted((data / "imagery/person7").glob("*.snirf"))
    speller("calibrate", "--user", "person7", *runs[:4])
    who = ("--user", "person7", "--recordings", *runs[4:])
    for seed in (1, 2, 3):
        counts = rehearse(*who, "--menu", menu, "--messages", 30, seeds=[seed])
        yield f"pooled, person7, seed {seed}, real", said(counts)
    yield "pooled, person7, in the demo's window, starter menus, real", in_the_demo(runs)


def in_the_demo(runs, count=30):
    import random

    from drivers.files.reading import read_recording
    from speller.bedside.demo import recorded_demo
    from speller.rehearsal.stand_in import wish_to_say
    from tests.speller.ui.ward import Ward

    ward, demo = Ward(), recorded_demo([read_recording(path) for path in runs])
    ward.talk_with_stand_in(demo.profile, demo.source.person)
    switchboard, counts = ward.bedside.switchboard, Counter(attempted=count)
    tiles = [tile for tile in switchboard.menus.tiles() if tile.speaks]
    for tile in random.Random(0).sample(tiles, count):
        outcome = ward.next_said(wish_to_say(switchboard.menu_switch.tree, tile.id))
        ward.bedside.announcer.answer_call()
        counts["correct" if outcome.text == tile.message else "wrong"] += 1
        counts["trials"] += outcome.trials
    ward.close()
    return said(counts)


def timed(switch):
    """From now on, each step of the switch adds its milliseconds to the list."""
    times_ms, step = [], switch.step

    def timed_step(probabilities):
        start = time.thread_time()
        outcome = step(probabilities)
        times_ms.append(1000 * (time.thread_time() - start))
        return outcome

    switch.step = timed_step
    return times_ms


def spread(times_ms):
    median, most, longest = np.percentile(times_ms, [50, 95, 100])
    return f"median {median:.2f} ms, 95% within {most:.1f} ms, longest {longest:.1f} ms"


def steps(kind):
    model = LanguageModel("en")
    model.predict("")
    person = {"accuracy": 0.732 if kind == "pooled" else 1.0, "model": model}
    for name, menus in {
        "64 messages": grid(),
        "one menu of 5,000 messages": menu_set(home=messages(*map(str, range(5000)))),
    }.items():
        patient = Patient(kind, menus, **person)
        times_ms = timed(patient.switch)
        patient.talk(30)
        yield f"{kind} step, {name}, simulated", spread(times_ms)
    times_ms = np.median([last_steps_ms(kind, person["accuracy"]) for _ in range(3)], axis=0)
    yield f"{kind} step, the end of {len(LONG_SENTENCE)} characters, simulated", spread(times_ms)


def last_steps_ms(kind, accuracy):
    patient = Patient(kind, accuracy=accuracy, model=LanguageModel("en"))
    wish = wish_to_spell(patient.switch.tree, LONG_SENTENCE, takes_words=False)
    patient.pursue_until(wish, lambda: len(patient.view.text) >= 180, 10_000)
    times_ms = timed(patient.switch)
    patient.pursue(wish, 1000)
    return times_ms


def measure():
    with scratch_home() as folder:
        menu = eight_by_eight(folder)
        figures = dict(simulated(menu))
        if data := public_data():
            figures.update(real(menu, data))
    for kind in KINDS:
        figures.update(steps(kind))
    return figures


if __name__ == "__main__":
    report(measure())
