"""Twenty days with no check

The closed loop's first usual person calibrates for 12 minutes on the first day, and never again.
Each morning the program is started anew, on a new background, with the sensor up to 15 mm from
where it first sat. A day has five talks, each followed by three idle minutes. Another run of the
same person loses all signal on day 10, and on that day and each later one tries for an hour to
talk. A refit is the processor time of the whole job, without starting its process.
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

DAYS, LOST_ON = 20, 10


def morning(number, strength=1.0):
    background = SimulatedPerson(seed=1, day=number, rate_hz=5.0)
    person = MismatchedPerson(background, seed=1, strength=strength)
    day = Day("Bed", person, seed=number)
    if number == 1:
        day.calibrate()
    else:
        angle, mm = day.rng.uniform(0, 2 * np.pi), 15 * np.sqrt(day.rng.random())
        person.place_sensor(mm * np.cos(angle), mm * np.sin(angle))
    return day


def ordinary(number):
    day = morning(number)
    day.live(talks=5, idle_minutes=3)
    day.bed.close()
    return day


def steady():
    refit, refits_s, days = learner.refit, {}, []

    def timed(*arguments, **options):
        began_s = time.process_time()
        found = refit(*arguments, **options)
        refits_s.setdefault(len(days), []).append(time.process_time() - began_s)
        return found

    with scratch_home(), mock.patch.object(learner, "refit", timed):
        for number in range(1, DAYS + 1):
            days.append(ordinary(number))
        size_mb = sum(p.stat().st_size for p in days[0].bed.profile.folder.glob("learning/*")) / 1e6
    tallies = [day.messages for day in days]
    first, last = (mean(m for t in part for m in t.minutes) for part in (tallies[:5], tallies[-5:]))
    wrong, unsaid, false = (
        sum(getattr(t, n) for t in tallies) for n in ("wrong", "unsaid", "false")
    )
    tenth_s, last_s = (mean(refits_s[number - 1]) for number in (10, DAYS))
    return {
        "Minutes a message, days 1 to 5 / 16 to 20, simulated": f"{first:.2f} / {last:.2f}",
        "Messages, simulated": f"{sum(len(t.minutes) for t in tallies)} tried: {wrong} wrong, "
        f"{unsaid} unsaid, and {false} false",
        "A refit on day 10 / day 20": f"{tenth_s:.1f} s / {last_s:.1f} s",
        "What is stored of the learning": f"{size_mb:.1f} MB",
    }


def vanishing():
    spoken = told = 0
    with scratch_home():
        for number in range(1, LOST_ON):
            ordinary(number)
        for number in range(LOST_ON, DAYS + 1):
            day = morning(number, strength=0.0)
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
        jobs = [pool.submit(steady), pool.submit(vanishing)]
        return jobs[0].result() | jobs[1].result()


if __name__ == "__main__":
    report(measure())
