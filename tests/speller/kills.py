"""Kill a process that records and saves without a pause, and see what is left."""

import itertools
import multiprocessing
import os
import random
import time
from dataclasses import dataclass, replace

from drivers.files import snirf_writer  # noqa: F401  (loaded once, before the forks)
from drivers.files.reading import read_recording
from drivers.journal import recover
from drivers.people.paced import PersonSource
from drivers.people.simulated import SimulatedPerson
from speller.bedside.sensor import Sensor
from speller.bedside.troubles import Troubles
from speller.home import home_folder, journal_folder
from speller.menus.editing import update_tile
from speller.profiles.history import Route
from speller.profiles.profile import Profile
from speller.switches.switch import Draft, Meaning, Outcome

SPEED = 20
ROUNDS_A_FILE = 5
LONGEST_LIFE_S = 0.25


@dataclass
class Losses:
    profiles: int = 0
    menus: int = 0
    drafts: int = 0
    entries: int = 0
    most_signal_s: float = 0.0


def keep_saving(home, folder, first, pipe):
    """Tells the pipe each round's number and the signal's time, once the round is saved."""
    os.environ["SPELLER_HOME"] = str(home)
    profile = Profile(folder)
    sensor = Sensor(PersonSource(SimulatedPerson(), "Stand-in", SPEED), Troubles())
    menus = profile.menus.load()
    while not sensor.feed.live:
        sensor.poll()
    for number in itertools.count(first):
        if (number - first) % ROUNDS_A_FILE == 0:
            sensor.record_to(profile.conversations.new_path())
        sensor.poll()
        profile.change(recordings_limit_mb=number)
        profile.menus.save(update_tile(menus, replace(next(menus.tiles()), words=str(number))))
        profile.drafts.save(Draft(str(number)))
        profile.history.add(Outcome(Meaning.MESSAGE, str(number), 0.99, 9), Route.BRAIN)
        pipe.send((number, sensor.feed.now_s))


def losses_after(profile, kills, seed=0):
    forks = "forkserver" in multiprocessing.get_all_start_methods()
    context = multiprocessing.get_context("forkserver" if forks else "spawn")
    context.set_forkserver_preload([__name__])
    losses, moments, saved = Losses(), random.Random(seed), []
    for _ in range(kills):
        first = saved[-1] + 2 if saved else 1
        told = _live_and_die(context, profile, first, moments.uniform(0, LONGEST_LIFE_S))
        saved += [number for number, _ in told]
        _count_losses(Profile(profile.folder), saved, told[-1][1], losses)
    return losses


def _live_and_die(context, profile, first, life_s):
    hearing, telling = context.Pipe(duplex=False)
    child = context.Process(
        target=keep_saving, args=(home_folder(), profile.folder, first, telling)
    )
    child.start()
    telling.close()
    told = [hearing.recv()]
    time.sleep(life_s)  # the random moment
    child.kill()
    child.join()
    try:
        while True:
            told.append(hearing.recv())
    except (EOFError, OSError):
        return told


def _count_losses(profile, saved, signal_s, losses):
    last = saved[-1]
    losses.profiles += profile.settings.recordings_limit_mb < last
    losses.menus += int(next(profile.menus.load().tiles()).words) < last
    losses.drafts += int(profile.drafts.load().text) < last
    losses.entries += len(set(saved) - {int(entry.text) for entry in profile.history.entries()})
    problems = []
    recover(journal_folder(), problems.append)
    assert not problems
    paths = list(profile.conversations.folder.glob("*.snirf"))
    spans_s = [read_recording(path).times_s[[0, -1]] for path in paths]
    losses.most_signal_s = max(losses.most_signal_s, _longest_gap_s(spans_s, signal_s))
    for path in paths:
        path.unlink()


def _longest_gap_s(spans_s, end_s):
    """Between the files, and after the last one."""
    spans_s = sorted(map(tuple, spans_s))
    starts_s = [start_s for start_s, _ in spans_s[1:]] + [end_s]
    ends_s = itertools.accumulate((end_s for _, end_s in spans_s), max)
    return max(0.0, *(float(b - a) for a, b in zip(ends_s, starts_s, strict=True)))
