"""Twenty days with no check

Each of the closed loop's three usual people calibrates on the first day, and never again. Each
morning the program is started anew, on a new background, with the sensor up to 15 mm from where it
first sat. A day has five talks, each followed by three idle minutes. Five days are only about 50
messages, so one person's mean is uncertain by about a quarter of a minute. Another run of the first
person loses all signal on day 10, and on that day and each later one tries for an hour to talk. A
refit is the processor time of the whole job, without starting its process.
"""

import time
from concurrent.futures import ProcessPoolExecutor
from statistics import mean
from unittest import mock

import numpy as np

from drivers.people.mismatched import MismatchedPerson
from drivers.people.simulated import SimulatedPerson
from speller.bedside import learner, troubles
from tests.benchmarks.figures import report
from tests.benchmarks.rehearsing import scratch_home
from tests.speller.days import Day

PEOPLE = (1, 2, 3)
DAYS, LOST_ON = 20, 10


def morning(seed, number, strength=1.0):
    background = SimulatedPerson(seed=seed, day=number, rate_hz=5.0)
    person = MismatchedPerson(background, seed=seed, strength=strength)
    day = Day("Bed", person, seed=100 * (seed - 1) + number)
    if number == 1:
        day.calibrate()
    else:
        angle, mm = day.rng.uniform(0, 2 * np.pi), 15 * np.sqrt(day.rng.random())
        person.place_sensor(mm * np.cos(angle), mm * np.sin(angle))
    return day


def ordinary(seed, number):
    day = morning(seed, number)
    day.live(talks=5, idle_minutes=3)
    day.bed.close()
    return day


def steady(seed):
    """Each day's tally, the mean seconds of a refit on two days, and the megabytes stored."""
    refit, refits_s, days = learner.refit, {}, []

    def timed(*arguments, **options):
        began_s = time.process_time()
        found = refit(*arguments, **options)
        refits_s.setdefault(len(days) + 1, []).append(time.process_time() - began_s)
        return found

    with scratch_home(), mock.patch.object(learner, "refit", timed):
        for number in range(1, DAYS + 1):
            days.append(ordinary(seed, number))
        size_mb = sum(p.stat().st_size for p in days[0].bed.profile.folder.glob("learning/*")) / 1e6
    return [day.messages for day in days], mean(refits_s[10]), mean(refits_s[DAYS]), size_mb


def first_and_last(*people):
    first, last = (
        mean(minutes for days in people for day in days[span] for minutes in day.minutes)
        for span in (slice(5), slice(-5, None))
    )
    return f"{first:.2f} / {last:.2f}"


def vanishing():
    spoken = told = 0
    with scratch_home():
        for number in range(1, LOST_ON):
            ordinary(1, number)
        for number in range(LOST_ON, DAYS + 1):
            day = morning(1, number, strength=0.0)
            while day.bed.now_s < 61 * 60:
                day.say()
            spoken += len(day.messages.minutes) - day.messages.unsaid
            told += troubles.SILENT in day.bed.warnings
            day.bed.close()
    days = DAYS + 1 - LOST_ON
    found = f"{spoken} spoken; a check was asked for on {told} of {days} days"
    return {"Messages after the signal is lost, simulated": found}


def measure():
    with ProcessPoolExecutor(2) as pool:
        jobs, lost = [pool.submit(steady, seed) for seed in PEOPLE], pool.submit(vanishing)
        people, tenth_s, last_s, sizes_mb = zip(*(job.result() for job in jobs), strict=True)
    days = [day for person in people for day in person]
    wrong, unsaid, false = (sum(getattr(d, n) for d in days) for n in ("wrong", "unsaid", "false"))
    return {
        "Minutes a message, days 1 to 5 / 16 to 20, simulated": first_and_last(*people),
        "The same for each person": "; ".join(map(first_and_last, people)),
        "Messages, simulated": f"{sum(len(day.minutes) for day in days)} tried: {wrong} wrong, "
        f"{unsaid} unsaid, and {false} false",
        "A refit on day 10 / day 20": f"{mean(tenth_s):.1f} s / {mean(last_s):.1f} s",
        "What is stored of the learning": f"{max(sizes_mb):.1f} MB",
    } | lost.result()


if __name__ == "__main__":
    report(measure())
