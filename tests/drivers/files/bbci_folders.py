"""Write BBCI folders, by the description of the data set of Shin et al. 2017."""

import numpy as np
from scipy.io import savemat

from drivers.people.person import perform_run
from tests.drivers.files.samples import light, write_matlab_7_3
from tests.speller.people import clear_person, shuffled

# A session is its values (samples, pairs, 2), its rate in Hz, and {onset in seconds: code}.


def plain_sessions(count=6, pairs=3):
    values = light(300, 2 * pairs).reshape(300, pairs, 2)
    return [(values + number, 10.0, {2.5: 1, 9: 2, 15.25: 2}) for number in range(count)]


def simulated_sessions(each=4):
    person, sessions = clear_person(), []
    for number, tasks in enumerate([("stroop", "graphic"), ("calculation", "rest")] * 3):
        run = perform_run(person, shuffled(tasks, each, number))
        marks = {it.onset_s - run.times_s[0]: tasks.index(it.name) + 1 for it in run.events}
        sessions.append((run.values, run.rate_hz, marks))
    return sessions


def bbci_variables(sessions, *, haemoglobin=False):
    """Lists are cell arrays. Pair n is source n and detector n + 1, on a head of radius 1."""
    numbers = np.arange(1, sessions[0][0].shape[1] + 1)
    titles = ["MI", "MA"] * len(sessions)
    signals = [
        {"fs": rate_hz, "title": title, "x": np.hstack([values[..., 0], values[..., 1]])}
        for (values, rate_hz, _), title in zip(sessions, titles, strict=False)
    ]
    if haemoglobin:
        cnt = {
            name: [it | {"x": np.hsplit(it["x"], 2)[half] / 1000} for it in signals]
            for half, name in enumerate(("oxy", "deoxy"))
        }
    else:
        labels = [f"P{n}{which}WL" for which in ("low", "high") for n in numbers]
        cnt = [it | {"wavelengths": np.array([760.0, 850]), "clab": labels} for it in signals]
    places = np.array([np.arange(len(numbers) + 1) / 3, *np.ones((2, len(numbers) + 1))])
    mnt = {"sd": np.c_[numbers, numbers + 1], "source": {"pos_3d": places[:, :-1]}}
    mnt["detector"] = {"pos_3d": places}
    return {"cnt": cnt, "mrk": [_marks(marks) for _, _, marks in sessions], "mnt": mnt}


def write_variables(folder, variables, *, hdf5=False):
    folder.mkdir(exist_ok=True)
    for name, value in variables.items():
        if hdf5:
            write_matlab_7_3(folder / f"{name}.mat", {name: value})
        else:
            savemat(folder / f"{name}.mat", {name: _with_cells(value)})
    return folder


def write_bbci(folder, sessions):
    return write_variables(folder, bbci_variables(sessions))


def _marks(marks):
    codes = np.array(list(marks.values()))
    return {
        "time": 1000 * np.array(list(marks), dtype=float),
        "y": np.array([codes == 1, codes == 2], dtype=float),
        "className": ["condition1", "condition2"],
        "event": {"desc": codes[:, None]},
    }


def _with_cells(value):
    if isinstance(value, list):
        return np.array(list(map(_with_cells, value)), dtype=object)
    if isinstance(value, dict):
        return {name: _with_cells(field) for name, field in value.items()}
    return value
