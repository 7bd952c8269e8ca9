"""A day in a closed loop

The whole product runs in `Headless` with a new person's settings, for people whose responses break
the decoder's assumptions (`drivers/people/mismatched.py`). They are simulated: three are as clear
as the published studies' people, and three have 70% of that response, or half its power. Each
calibrates for 12 minutes, and on in blocks until talking is practical. Then come 18 talks of two
messages on average, in eight menus of eight. Each talk is followed by 10 minutes in which they
rest, daydream, or do tasks at random. Last they answer 27 questions and ignore 27. Learning in use
is on.

Minutes are on the signal's clock, from the end of the last message or silence. "Shown" is what the
editor and the result page said after the calibration, as a share of what it then took. The
constants behind those estimates were fitted to closed loops that included two of these people.
"""

from concurrent.futures import ProcessPoolExecutor
from statistics import mean

from drivers.people.mismatched import MismatchedPerson
from drivers.people.simulated import SimulatedPerson
from speller.bedside.expectations import minutes_by_tile, pace_of
from tests.benchmarks.figures import report
from tests.benchmarks.rehearsing import scratch_home
from tests.speller.days import MANNERS, Day

PEOPLE = {"usual": (1.0, (1, 2, 3)), "weak": (0.7, (4, 5, 6))}
QUESTIONS_A_MANNER = 9


def live(strength, seed):
    with scratch_home():
        background = SimulatedPerson(seed=seed, rate_hz=5.0)
        day = Day("Bed", MismatchedPerson(background, seed=seed, strength=strength), seed)
        day.calibrate()
        calibrated, profile = day.bed.now_s / 60, day.bed.profile
        pace, editor = pace_of(profile), minutes_by_tile(profile, profile.menus.load())["3.3"]
        day.live(talks=18, idle_minutes=10)
        for manner in MANNERS * QUESTIONS_A_MANNER:
            day.answer()
            day.ignore_question(manner)
        day.bed.close()
    minutes, answering = mean(day.messages.minutes), mean(day.answers.minutes)
    shown = (editor / minutes, pace.message_minutes() / minutes, pace.answer_minutes / answering)
    return calibrated, day.messages, day.answers, shown


def spread(values, form=".1f"):
    return f"{mean(values):{form}} ({min(values):{form}} to {max(values):{form}})"


def total(tallies, name):
    return sum(getattr(each, name) for each in tallies)


def timed(tallies):
    tries = sum(len(each.minutes) for each in tallies)
    return (
        f"{spread([mean(each.minutes) for each in tallies])}; {total(tallies, 'wrong')} wrong and "
        f"{total(tallies, 'unsaid')} unsaid of {tries}"
    )


def measure():
    with ProcessPoolExecutor(2) as pool:
        jobs = {k: [pool.submit(live, s, n) for n in seeds] for k, (s, seeds) in PEOPLE.items()}
        days = {kind: [job.result() for job in each] for kind, each in jobs.items()}
    figures = {}
    for kind, each in days.items():
        calibrated, messages, answers, _ = zip(*each, strict=True)
        figures[f"Minutes of calibration, {kind} people, simulated"] = spread(calibrated, ".0f")
        figures[f"Minutes a message, {kind} people, simulated"] = timed(messages)
        figures[f"Minutes a yes or no, {kind} people, simulated"] = timed(answers)
    _, messages, answers, shown = zip(*(day for each in days.values() for day in each), strict=True)
    hours, ignored = total(messages, "idle_hours"), QUESTIONS_A_MANNER * len(MANNERS) * len(answers)
    figures["False messages, simulated"] = f"{total(messages, 'false')} in {hours:.0f} idle hours"
    figures["Answers to ignored questions, simulated"] = f"{total(answers, 'false')} of {ignored}"
    places = ("in the editor", "on the result page", "for a yes or no")
    for where, shares in zip(places, zip(*shown, strict=True), strict=True):
        figures[f"Shown {where}"] = spread(shares, ".0%")
    return figures


if __name__ == "__main__":
    report(measure())
