"""Silence, questions and a stale model

An idle person wants nothing, and their signal looks like rest, like always one task (stuck), like
random tasks, or like each of these in turn (changing). A day is 5,400 trials. The simulated person
is the reference person, in eight menus of eight messages unless the line says otherwise. On the
keyboard they stop in mid-sentence every two hours. The switch is readiest to speak just after
a message, so that is measured too, each time on a new switch.

A question has the default time. The stale decoder claims 73.2% and is right 55% of the time.

The real signal is every run of the FineMI recordings (Yi et al. 2025), cut into trials
from its first sample, so that it ignores the prompts. Each is decoded by a model of that
person's first four runs, usable or not, and by person7's.
"""

from collections import Counter

import numpy as np

from speller.menus.starter import starter_menus
from speller.profiles.profile import open_profile
from speller.profiles.settings import Choosing
from speller.rehearsal.stand_in import wish_to_answer
from speller.sessions.timing import Timing
from speller.switches.making import make_question, make_switch
from speller.switches.switch import Meaning
from tests.benchmarks.figures import public_data, report
from tests.benchmarks.rehearsing import (
    REFERENCE,
    TRIALS_A_DAY,
    eight_by_eight,
    rehearse,
    said,
    scratch_home,
    speller,
)
from tests.speller.switches.patients import KEYBOARD, Patient

MANNERS = ("rest", "stuck", "random")
TALKS = {  # the messages, the trials of rest before, and how many such talks
    "5 messages": (5, 0, 200),
    "30 messages": (30, 0, 100),
    "5 messages, when all earlier silences were rest": (5, 200, 100),
}
QUESTION_TRIALS = round(Choosing().question_minutes * 60 / Timing().trial_s)


def false_messages(days, *words, manners=MANNERS):
    found = {name: rehearse(*words, "--idle", 24 * days, "--idle-as", name) for name in manners}
    return ", ".join(f"{name} {counts['wrong']}" for name, counts in found.items())


def idle_days(menu):
    here = (*REFERENCE, "--menu", menu)
    yield "in 15 days", false_messages(15, *here, manners=(*MANNERS, "changing"))
    yield "in a day, starter menus", false_messages(1, *REFERENCE)
    for tasks in (1, 2, 4):
        person = ("--accuracy", 0.75, "--tasks", tasks, "--menu", menu)
        yield f"in a day, {tasks} task(s) at 75%", false_messages(1, *person)
    for kind in ("multi-task", "binary"):
        yield f"in a day, {kind} switch", false_messages(1, *here, "--switch", kind)
    yield "in a day on the keyboard", by_manner(on_the_keyboard)
    for talk, (messages, rest_trials, talks) in TALKS.items():
        found = after_talking(messages, rest_trials, talks)
        yield f"in 15 minutes of random tasks after {talk}", f"after {found} of {talks} talks"


def by_manner(count):
    return ", ".join(f"{manner} {count(manner)}" for manner in MANNERS)


def on_the_keyboard(manner):
    patient, wrong = Patient(accuracy=0.732), 0
    for _ in range(12):
        patient.switch.discard_draft()
        patient.press(KEYBOARD, *(f"key:{letter}" for letter in "i want to go"))
        wrong += patient.idle(TRIALS_A_DAY // 12, manner).wrong
    return wrong


def after_talking(messages, rest_trials, talks):
    false = 0
    for seed in range(talks):
        patient = Patient(accuracy=0.732, seed=seed + 1000 * messages + rest_trials)
        patient.idle(rest_trials)
        patient.talk(messages)
        false += patient.idle(56, "random").wrong > 0
    return false


def asked(seed):
    patient = Patient(accuracy=0.732, seed=seed)
    patient.rehearsal.switch = make_question(
        "?", None, patient.classes, most_trials=QUESTION_TRIALS, seed=seed
    )
    return patient


def questions(count=300):
    outcomes = [asked(seed).pursue(wish_to_answer(0))[0] for seed in range(count)]
    texts, trials = Counter(each.text for each in outcomes), sum(each.trials for each in outcomes)
    yield (
        f"{count} questions of yes or no, simulated",
        f"{trials / count:.1f} trials each; {texts['Yes']} right, {texts['No']} wrong, "
        f"{texts['']} with no reliable answer",
    )

    def answers(manner):
        patients = map(asked, range(count))
        ends = (each.outcomes_of_idling(QUESTION_TRIALS, manner) for each in patients)
        return sum(outcome.meaning is not Meaning.NO_ANSWER for end in ends for outcome in end)

    yield f"answers to {count} questions that an idle person ignores, simulated", by_manner(answers)


def stale(menu):
    counts = rehearse(*REFERENCE, "--true-accuracy", 0.55, "--menu", menu, "--messages", 200)
    yield "a stale decoder, simulated", said(counts)
    patients = [Patient(accuracy=0.732, true_accuracy=0.55, seed=seed) for seed in range(10)]
    needed = sorted(map(messages_until_flagged, patients))
    yield "messages until it is flagged, 10 simulated people", f"{needed[0]} to {needed[-1]}"


def messages_until_flagged(patient, most=100):
    count = 0
    while not patient.switch.stale and count < most:
        count += patient.talk(1).attempted
    return count


def play(recording, model, switch, counts):
    """Trials back to back from the first sample, as the loop cuts and decodes them."""
    timing, onsets_s = model.card.recipe.timing, []
    last_s = recording.times_s[-1] - timing.decide_s
    for onset_s in np.arange(recording.times_s[0] + timing.read_s, last_s, timing.trial_s):
        onsets_s.append(onset_s)
        probabilities = model.decide(recording, onset_s, onsets_s)
        counts["trials"] += probabilities is not None
        counts["spoken"] += switch.step(probabilities) is not None


def real_signal(data):
    from drivers.files.reading import read_recording

    runs = {person.name: sorted(person.glob("*.snirf")) for person in (data / "imagery").iterdir()}
    for name, paths in runs.items():
        speller("calibrate", "--user", name, *paths[:4])
    counts = {"their own model": Counter(), "person7's model": Counter()}
    for seed, (name, paths) in enumerate(sorted(runs.items())):
        recordings = [read_recording(path) for path in paths]
        for owner, count in zip((name, "person7"), counts.values(), strict=True):
            model = open_profile(owner).models.load_in_use()
            switch = make_switch("pooled", starter_menus(), model.decoder.classes, seed=seed)
            for recording in recordings:
                play(recording, model, switch, count)
    for name, count in counts.items():
        found = f"{count['spoken']} in {count['trials']:,} decoded trials"
        yield f"false messages from {len(runs)} people, {name}, real", found


def measure():
    with scratch_home() as folder:
        menu = eight_by_eight(folder)
        figures = {f"false messages {name}, simulated": count for name, count in idle_days(menu)}
        rested = rehearse(*REFERENCE, "--menu", menu, "--messages", 300, "--pause", 40)
        figures["a message after 40 trials of rest, simulated"] = said(rested)
        figures.update([*questions(), *stale(menu)])
        if data := public_data():
            figures.update(real_signal(data))
    return figures


if __name__ == "__main__":
    report(measure())
