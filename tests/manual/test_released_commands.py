"""Each release's commands, flags and JSON keys, from the copies of its manual in `released/`.

Every example runs as it was written. What needs a display, a download or a person to press Ctrl-C
is only parsed, and so are the flags that the manual names with no example: see `ONLY_PARSED`.
To save time, `--method all` finds only two methods here; tests/decoding tries every one.
"""

import re
import shlex
import threading
from contextlib import closing, contextmanager
from pathlib import Path

import openpyxl
import pytest

from decoding import methods
from drivers.files.reading import read_recording
from drivers.files.snirf_writer import write_snirf
from drivers.lsl.inlet import LslSource
from drivers.lsl.outlet import Outlet
from drivers.lsl.player import pieces_of_person, play
from drivers.people.grids import grid_montage
from drivers.people.person import perform_run
from drivers.source import Chunk
from speller.cli.main import build_parser
from speller.menus.files import read_menus, write_menus
from tests.drivers.files import xdf_files
from tests.drivers.files.bbci_folders import write_bbci
from tests.drivers.files.samples import write_homer
from tests.drivers.layouts.descriptions import undescribed
from tests.drivers.lsl.devices import Listener, unique_name
from tests.manual.pages import RELEASED, code_in, command_lines, found, rows
from tests.speller.people import CLASSES, clear_person, runs_of

LINES = command_lines(RELEASED)
LIVE = [line for line in LINES if line.split()[1] in ("record", "play")]
TWO_METHODS = ("default", "slope-lda")
ONLY_PARSED = [
    "speller",
    "speller --user Bed4",
    "speller demo",
    "speller demo --recordings run1.snirf run2.snirf",
    "speller play",
    "speller play --name Bed4 --speed 10 --network",
    "speller prediction install",
    "speller prediction install --from FOLDER --json",
    "speller record --stream Muse run1.snirf",
    "speller record --stream A --host B --markers C --wait 5 --mapping FILE --network run1.snirf",
    "speller streams --network",
    "speller evaluate run1.snirf --shuffled --tasks A,B",
    "speller calibrate --user Bed4 run1.snirf --tasks A,B",
    "speller menu check ward.txt --encoding cp1252",
    "speller rehearse --accuracy 0.732 --true-accuracy 0.5 --sureness 4 --messages 1",
    "speller rehearse --accuracy 0.732 --spell sentences.txt --prediction neural",
    *(
        f"speller {command} --mapping cortivision --distance-mm 35 --stream NAME --run 2"
        for command in ("inspect A", "convert A B", "evaluate A", "decode --user A B", "play A")
    ),
]
WITH_JSON = {  # by how the command's row begins
    "inspect": "inspect run1.snirf",
    "convert": "convert run1.snirf out.snirf",
    "calibrate": "calibrate --user Bed5 run1.snirf run2.snirf run3.snirf --method slope-lda",
    "decode": "decode --user Bed4 run5.snirf",
    "evaluate": "evaluate run1.snirf run2.snirf run3.snirf --method slope-lda",
    "rehearse": "rehearse --accuracy 0.9 --spell sentences.txt --prediction counts",
    "menu check": "menu check ward.txt",
    "menu convert": "menu convert ward.txt ward.obf",
    "prediction remove": "prediction remove",
    "recover": "recover",
}


def small_person(day=0):
    return clear_person(montage=grid_montage(2, 2), rate_hz=10, day=day)


def homer_run(path, day=0):
    (run,) = runs_of(small_person(day), count=1, each=3)
    marks = {round(cue.onset_s * 10): CLASSES.index(cue.name) + 1 for cue in run.events}
    write_homer(path, run.values.reshape(len(run.values), -1), marks)


def bbci_folder(path):
    person, sessions = small_person(), []
    for classes in [("stroop", "graphic"), ("calculation", "rest")] * 2:
        (run,) = runs_of(person, count=1, classes=classes, each=4)
        marks = {cue.onset_s - run.times_s[0]: classes.index(cue.name) + 1 for cue in run.events}
        sessions.append((run.values, run.rate_hz, marks))
    write_bbci(path, sessions)


def outline(path):
    path.write_text("Drink\n  Water\n  Tea\nBlanket\nLight\n")
    return path


def workbook(path):
    book = openpyxl.Workbook()
    for phrase in ("I am cold.", "Please open the window."):
        book.active.append([phrase])
    book.save(path)


INPUTS = {  # beside the study's runs
    "run1.nirs": homer_run,
    "run2.nirs": lambda path: homer_run(path, day=1),
    "subject 01": bbci_folder,
    "session.xdf": lambda path: xdf_files.write_xdf(
        path, xdf_files.signal(undescribed(), xdf_files.stamps(50), name="Optics")
    ),
    "ward.txt": outline,
    "needs.txt": outline,
    "boards.obz": lambda path: write_menus(read_menus(outline(Path("a.txt"))).menus, path),
    "phrases.xlsx": workbook,
    "sentences.txt": lambda path: path.write_text("thank you\n"),
}


def prepared(line):
    """The words that a shell would pass on, once the files that they name are there."""
    words = shlex.split(line)
    for name in INPUTS.keys() & words:
        INPUTS[name](Path(name))
    return [it for word in words for it in (sorted(Path().glob(word)) if "*" in word else [word])]


@contextmanager
def streaming(name):
    """A simulated sensor on loopback, at 500 times real time."""
    person, stopping = small_person(), threading.Event()
    with closing(Outlet(name, person.montage, 10, person.origin)) as outlet:

        def send():
            while not stopping.is_set():
                if outlet.wait_for_listener(0.1):
                    pieces = ((chunk, ()) for chunk, _ in pieces_of_person(person, person.tasks))
                    play(outlet, pieces, 500, stopping)

        (thread := threading.Thread(target=send)).start()
        try:
            yield
        finally:
            stopping.set()
            thread.join()


def promised_keys(command):
    """Those in the command's row, in any release, and in the rows or the score that it names."""
    table = rows("Command | Does", RELEASED)
    (cell,) = {" ".join(row[2] for row in table if row[0].startswith(f"`{command}"))} - {""}
    if same := re.match(r"as `(.+?)`", cell):
        return promised_keys(same[1])
    if "*score*" in cell:
        cell += " ".join(found(r"(?s)A \*score\* has (.*?)\.\s", RELEASED))
    return set(code_in(cell))


def keys_in(fields):
    """Its own, and those of the objects in its lists."""
    items = (item for value in fields.values() if isinstance(value, list) for item in value)
    return set(fields).union(*(item for item in items if isinstance(item, dict)))


@pytest.mark.parametrize("line", [line for line in LINES if line not in LIVE])
def test_a_command_runs_as_written(line, study, speller, request, monkeypatch):
    if "run*" in line:
        request.getfixturevalue("short_study")
    monkeypatch.setattr(methods, "METHODS", {name: methods.METHODS[name] for name in TWO_METHODS})
    _, *words = prepared(line)
    finished = speller(*words)
    assert finished.code == 0, finished.err
    assert finished.out
    assert all(Path(word).exists() for word in words if re.search(r"\.[a-z]+$", str(word)))


def test_the_live_commands_run_as_written(speller, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    recording, playing = (line.replace("[", "").replace("]", "").split()[1:] for line in LIVE)
    with streaming("Aurora"):
        assert speller(*recording).code == 0
    assert len(read_recording(Path("run1.snirf")).times_s) == pytest.approx(6000, abs=2)
    write_snirf(perform_run(small_person(), []), Path("run1.snirf"))  # 20 s, to be played in 2
    with closing(Listener(LslSource("Bed4"))) as listener:
        assert speller(*playing).code == 0
        assert listener.next(Chunk).values.shape[1:] == (4, 2)


@pytest.mark.parametrize("line", ONLY_PARSED)
def test_a_command_is_still_understood(line):
    _, *words = line.split()
    command = words[0] if words and words[0].isalpha() else None
    assert build_parser(words).parse_args(words).command == command


def test_a_command_lists_its_flags(speller):
    assert "--mapping" in speller("inspect", "--help").out


def test_no_promised_command_or_flag_is_left_untried():
    tried = " ".join([*LINES, *ONLY_PARSED, *WITH_JSON.values(), "--help"]).split()
    commands = [re.match(r"`(\w+)", row[0])[1] for row in rows("Command | Does", RELEASED)]
    assert {*commands, *found(r"--[a-z][a-z-]+", RELEASED)} <= set(tried)
    assert [len(command_lines([page])) for page in RELEASED[:2]] == [14, 18]


@pytest.mark.parametrize("command", WITH_JSON)
def test_the_json_has_its_promised_keys(command, study, speller):
    assert promised_keys(command) <= keys_in(speller(*prepared(WITH_JSON[command]), "--json").json)


def test_the_live_commands_json_has_its_promised_keys(speller, tmp_path):
    with streaming(name := unique_name()):
        listed = speller("streams", "--json").json
        recorded = speller(
            "record", "--stream", name, "--seconds", 20, tmp_path / "a.snirf", "--json"
        )
    assert promised_keys("streams") <= keys_in(listed)
    assert promised_keys("record") <= keys_in(recorded.json)
