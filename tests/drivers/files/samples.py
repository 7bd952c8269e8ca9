"""Write small recordings in each format, without the product's own writers."""

import json

import h5py
import numpy as np
from scipy.io import savemat

from tests.drivers.files import xdf_files
from tests.drivers.layouts.descriptions import Layout

NAMES = ("S1-D1", "S1-D2")
COLUMNS = [(1, 1, 1), (1, 1, 2), (1, 2, 1), (1, 2, 2)]  # source, detector, wavelength
SOURCES_MM = np.array([[0.0, 0, 0]])
DETECTORS_MM = np.array([[30.0, 0, 0], [0, 30, 0]])


def light(samples=50, columns=4):
    """Column n holds n + 1 and a thousandth of the sample's index, so that any mix-up shows."""
    return 1.0 + np.arange(columns) + np.arange(samples)[:, None] / 1000


def measurement(source, detector, light, label=None, **more):
    fields = {"sourceIndex": source, "detectorIndex": detector, "wavelengthIndex": light}
    return fields | {"dataType": 99999 if label else 1, "dataTypeLabel": label} | more


def block(columns, table=None, name="data1"):
    table = light(columns=len(columns)) if table is None else table
    return {f"{name}/dataTimeSeries": table, f"{name}/time": np.arange(len(table)) / 10} | {
        f"{name}/measurementList{number}/{field}": value
        for number, column in enumerate(columns, 1)
        for field, value in column.items()
    }


def write_fields(path, changes=None, *, data=None):
    """SNIRF of two pairs for 5 s. `changes` replaces the fields under /nirs; None removes one."""
    fields = {
        "metaDataTags/TimeUnit": "s",
        "metaDataTags/LengthUnit": "mm",
        "probe/wavelengths": [760.0, 850.0],
        "probe/sourcePos3D": SOURCES_MM,
        "probe/detectorPos3D": DETECTORS_MM,
        "stim1/name": "tap",
        "stim1/data": [[1.0, 2, 1], [3, 2, 1]],
    }
    fields |= data or block([measurement(*column) for column in COLUMNS])
    with h5py.File(path, "w") as file:
        file["formatVersion"] = "1.0"
        for name, value in (fields | (changes or {})).items():
            if value is not None:
                file[f"nirs/{name}"] = value
    return path


# Each writer below takes a table of (samples, 2 × pairs) at 10 Hz, and {sample: event code}.


def _channels(table):
    return range(1, table.shape[1] // 2 + 1)


def _ring_mm(table):
    """Detectors 30 mm from the one source."""
    return np.array([(30 * np.cos(n), 30 * np.sin(n), 0) for n in _channels(table)])


def _lines(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def write_foreign_snirf(path, table, marks):
    columns = [measurement(1, n, light) for n in _channels(table) for light in (1, 2)]
    changes = {"probe/detectorPos3D": _ring_mm(table), "stim1/name": None, "stim1/data": None}
    for code in set(marks.values()):
        rows = [(sample / 10, 0, 1) for sample in marks if marks[sample] == code]
        changes |= {f"stim{code}/name": str(code), f"stim{code}/data": rows}
    return write_fields(path, changes, data=block(columns, table))


def homer_variables(table, marks):
    stimuli = np.zeros((len(table), max(marks.values(), default=0)))
    for sample, code in marks.items():
        stimuli[sample, code - 1] = 1
    probe = {
        "MeasList": np.array([(1, n, 1, light) for n in _channels(table) for light in (1, 2)]),
        "Lambda": np.array([[760.0, 850.0]]),
        "SrcPos": SOURCES_MM,
        "DetPos": _ring_mm(table),
        "SpatialUnit": "mm",
    }
    return {"d": table, "t": np.arange(len(table))[:, None] / 10, "s": stimuli, "SD": probe}


def write_homer(path, table, marks, **changes):
    savemat(path, homer_variables(table, marks) | changes, appendmat=False)
    return path


def store_as_matlab(group, name, value):
    """In MATLAB's 7.3 format, where a list is a cell array."""
    if isinstance(value, dict):
        kind, node = "struct", group.create_group(name)
        for field in value.items():
            store_as_matlab(node, *field)
    elif isinstance(value, list):
        store = group.file.require_group("#refs#")
        links = [[store_as_matlab(store, str(len(store)), it).ref] for it in value]
        kind, node = "cell", group.create_dataset(name, data=links, dtype=h5py.ref_dtype)
    elif isinstance(value, str):
        kind, node = "char", group.create_dataset(name, data=np.uint16([[ord(c)] for c in value]))
    else:
        kind, node = "double", group.create_dataset(name, data=np.atleast_2d(value).T)
    node.attrs["MATLAB_class"] = np.bytes_(kind)
    return node


def write_matlab_7_3(path, variables):
    with h5py.File(path, "w", userblock_size=512) as file:
        for variable in variables.items():
            store_as_matlab(file, *variable)
    with path.open("rb+") as file:
        file.write(b"MATLAB 7.3 MAT-file")
    return path


def write_nirx(folder, table, marks, *, aurora=False, stem="NIRS-001"):
    folder.mkdir(exist_ok=True)
    pairs, ring_mm = list(_channels(table)), _ring_mm(table)
    probes = {"index_c": [(1, n) for n in pairs], "coords_s3": SOURCES_MM + 50}
    probes |= {"coords_d3": ring_mm + 50, "coords_c3": ring_mm / 2 + 50}
    in_cm = {key: value if key == "index_c" else value / 10 for key, value in probes.items()}
    savemat(folder / f"{stem}_probeInfo.mat", {"probeInfo": {"probes": in_cm}})
    files = _aurora_files(pairs, marks) if aurora else _nirstar_files(pairs, marks)
    files |= {f".wl{n + 1}": _lines(table[:, n::2].tolist(), " ") for n in (0, 1)}
    for ending, text in files.items():
        (folder / f"{stem}{ending}").write_text(text, encoding="cp1252")
    return folder


def _nirstar_files(pairs, marks):
    key = "".join(f"1-{n}:{n}," for n in pairs)
    return {
        ".hdr": '[GeneralInfo]\nDate="lun. 1 févr. 2021"\nTime="10:00:00.000"\nDevice="NIRScout"\n'
        'NIRStar="15.2"\n[ImagingParameters]\nWavelengths="760\t850"\nSamplingRate=10\n'
        f'[DataStructure]\nS-D-Key="{key}"\n',
        ".inf": '[Subject Demographics]\nName="Zoë"\nAge=41.5\nGender=""\n',
        ".evt": _lines(([at, *f"{code:08b}"[::-1]] for at, code in marks.items()), "\t"),
        **dict.fromkeys((".set", ".tpl", "_config.txt"), ""),
    }


def _aurora_files(pairs, marks):
    indices = ", ".join(f"0-{n - 1}" for n in pairs)
    return {
        "_config.hdr": "[GeneralInfo]\nVersion=2023.9\nDate=2024-02-29 10:00:00.0\n"
        f"Sampling rate=10\n[DataStructure]\nChannel indices=\n{indices}\n",
        "_config.json": "{}",
        "_description.json": json.dumps({"subject": "", "age": "41 years", "gender": ""}),
        "_lsl.tri": _lines((("2024-02-29T10:00:00.0", *mark) for mark in marks.items()), ";"),
    }


def write_hitachi(path, table, marks, stimuli=""):
    """The table needs 22 pairs, as a 3 × 5 holder has."""
    names = [f"CH{n}({nm})" for n in _channels(table) for nm in (701.5, 828.7)]
    settings = "Header\nFile Version,1.18\nName,\nAge,\nAnalyzeMode,Continuous\nMode,3x5\n"
    settings += f"Wave[nm],695,830\nWave Length,{','.join(names)}\nSampling Period[s],0.1\n"
    settings += f"{stimuli}\nData\n"
    rows = [(n + 1, *row, marks.get(n, 0), "10:00:00.00") for n, row in enumerate(table.tolist())]
    path.write_text(settings + _lines([("Probe1", *names, "Mark", "Time"), *rows]))
    return path


def write_oeg16(path, table, marks, mode=";FAST"):
    preamble = f"[Measurement Profile]\nTITLE=計算課題\n[Oxy(O)/Deoxy(D)(mM・mm)]Log10{mode}\n"
    names = [f"ch{n}({part})" for n in _channels(table) for part in ("O", "D", "O+D")]
    both = table.reshape(len(table), -1, 2)
    cells = np.dstack([both, both.sum(axis=2)]).reshape(len(table), -1).tolist()
    rows = [(f"{marks.get(n, 0):04X}", *row, "") for n, row in enumerate(cells)]
    path.write_text(preamble + _lines([("evt", *names), *rows]), "shift_jis", newline="\r\n")
    return path


def write_shimadzu(path, table, marks, parts=("oxyHb", "deoxyHb", "totalHb"), pairs=None):
    pairs = "".join(f"(1,{n})" for n in _channels(table)) if pairs is None else pairs
    top = f" [File Information]\t\t [Data Line]\t7\nName\t田中\n[Text Info.]\n{pairs}\n"
    channels = [" "] * 4 + [f"ch-{n:2}" for n in _channels(table) for _ in parts]
    header = ["Time(sec)", "Task", "Mark", "Count", *(parts * len(_channels(table)))]
    both = table.reshape(len(table), -1, 2)
    cells = np.dstack([both, both.sum(axis=2)])[..., : len(parts)].reshape(len(table), -1)
    rows = [
        (f"{n / 10:10.3f}", f"{marks.get(n, 0):02}", int(n in marks) if n else "0Z", 0, *row)
        for n, row in enumerate(cells.tolist())
    ]
    path.write_text(top + _lines([channels, header, *rows], "\t"), "shift_jis", newline="\r\n")
    return path


def write_oxysoft(path, table, marks, traces=None, every=1):
    """The device ran `every` times as fast as the export, and the first column counts for it."""
    traces = traces or [f"Rx{n} - Tx1 {it} (a)" for n in _channels(table) for it in ("O2Hb", "HHb")]
    legend = list(enumerate(["(Sample number)", *traces, "(Event)"], 1))
    settings = [
        ("OxySoft export of:", "C:\\Data\\a.oxy4"),
        ("Datafile sample rate:", f"{10 * every:.2f}", "Hz"),
        ("Export sample rate:", "10.00", "Hz"),
        ("Optode distance (mm):", 35.0, 35.0, 35.0),
        ("Light source wavelengths:",),
        *[(1, n, nm, "nm") for n, nm in enumerate((760, 850), 1)],
        (),
        ("Legend:",),
        ("Column", "Trace (Measurement)"),
    ]
    rows = [(n * every, *row, marks.get(n, "")) for n, row in enumerate(table.tolist())]
    path.write_text(_lines([*settings, *legend, (), [n for n, _ in legend], *rows], "\t"))
    return path


def write_cobi(path, table, marks):
    """The first 5 samples are the baseline, and its means follow them."""
    lights = np.insert(table.reshape(len(table), -1, 2), 1, 0.5, axis=2).reshape(len(table), -1)
    rows = [(n / 10, *row) for n, row in enumerate(lights.tolist())]
    top = [("fnirUSB.dll log file",), ("Start Code:", 7.5, 3), ("Current:", 15), ("Gains:", 1)]
    means = [(-3, "Baseline values"), (0, *lights[:5].mean(axis=0)), (-4, "Baseline end")]
    lines = [*top, (-2, "Baseline Started"), *rows[:5], *means, *rows[5:], (-1, "Device Stopped")]
    path.write_text(_lines(lines, "\t"))
    cues = [(sample / 10, code, sample) for sample, code in marks.items()]
    path.with_suffix(".mrk").write_text(_lines([("fnirUSB.dll marker file",), *cues], "\t"))
    return path


def write_plain(path, table, marks, names=None):
    names = names or [f"S1-D{n} {part} (uM)" for n in _channels(table) for part in ("HbO", "HbR")]
    rows = [(n / 10, *row, marks.get(n, "")) for n, row in enumerate(table.tolist())]
    path.write_text(_lines([("time (s)", *names, "event"), *rows]), "utf-8")
    return path


def write_xdf(path, table, marks):
    channels = [
        {"type": "Intensity", "source": "N1/A", "detector": f"N1/{n}", "wavelen": nm}
        for n in _channels(table)
        for nm in (760, 850)
    ]
    stamps_s = xdf_files.stamps(len(table))
    rows = [row.astype("<f8").tobytes() for row in table]
    cues = xdf_files.markers({stamps_s[sample]: str(code) for sample, code in marks.items()})
    return xdf_files.write_xdf(path, (Layout(channels, table[0]).xml(), stamps_s, rows), cues)


WRITERS = {  # by the name of the file
    "run.snirf": write_foreign_snirf,
    "run.nirs": write_homer,
    "run.xdf": write_xdf,
    "nirx": write_nirx,
    "hitachi.csv": write_hitachi,
    "oeg16.csv": write_oeg16,
    "plain.csv": write_plain,
}
