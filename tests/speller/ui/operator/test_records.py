"""Tasks, protocols, runs, models and the result's details."""

from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLineEdit

from decoding.methods import METHODS
from drivers.files.reading import read_recording
from drivers.recording import Origin
from speller.profiles.profile import create_profile
from speller.sessions.timing import Timing
from tests.drivers.files.bbci_folders import simulated_sessions, write_bbci
from tests.speller.people import calibrated, clear_person, runs_of, saved
from tests.speller.ui.ward import until


@pytest.fixture
def profile():
    return calibrated(create_profile("Bed 4"))


def in_use(profile):
    return profile.models.card(profile.models.in_use().number)


def untick(table, place):
    table.rows[place].setCheckState(0, Qt.CheckState.Unchecked)


def test_tasks_are_ticked_named_and_paced(ward, walk):
    step = walk.open(create_profile("Bed 4"), "Tasks")
    answers = {"Rest": "of its own", "la" * 16: "1 to 30", "<b>Sing & hum": "", "Fly": "most"}
    for name, answer in answers.items():
        ward.control("A task of your own").setText(name)
        ward.click("Add")
        ward.reads(answer)
    assert not step.list.ticks["left_hand"].isEnabled()
    ward.control("Pace of Colours").setValue(3)
    for title in ("Calculate", "Colours", "Shapes", "<b>Sing & hum"):
        ward.click(title)
    assert walk.profile.settings.tasks == ("<b>Sing & hum",)
    assert step.list.ticks["<b>Sing & hum"].isChecked()
    assert walk.profile.settings.paces_s == {"stroop": 3}


def test_a_papers_protocol_is_edited_and_the_model_follows_its_timing(ward, walk):
    step = walk.open(create_profile("Bed 4"), "Tasks")
    QTest.keyClicks(step.protocol, "Sh")
    assert (walk.profile.settings.tasks, walk.profile.settings.rest) == (
        ("serial_subtraction",),
        "alphabet",
    )
    ward.click("Edit…")
    dialog = ward.front
    dialog.pauses.setText("soon")
    ward.click("Save")
    ward.reads("Give the extra rests in seconds")
    dialog.pauses.clear()
    for field, value in ((dialog.trials, 6), (dialog.lead, 10), (dialog.jitter, 0)):
        field.setValue(value)
    ward.click("Save")
    ward.reads("6 trials of each task and of rest, in 1 block")
    walk.connect_stand_in(clear_person())
    walk.calibrate()
    ward.reads("“Shin 2016, edited” is complete")
    assert in_use(walk.profile).recipe.timing == Timing(3, 15, 5)


def test_recordings_are_added_with_their_events_mapped(ward, walk, tmp_path):
    step = walk.open(create_profile("Bed 4"), "Runs")
    runs = runs_of(clear_person(), classes=("1", "2", "Baseline", "3"))
    step.add_recordings(saved([replace(run, origin=Origin.SENSOR) for run in runs], tmp_path))
    ward.pick("Task of 1", "Left hand")
    ward.control("Task of 2").setEditText("Singing")
    ward.pick("Task of 3", "Not a trial")
    ward.click("Add and learn")
    ward.reads("Usable signal")
    ward.reads("Connect a sensor under Source")
    assert in_use(walk.profile).recipe.classes == ("left_hand", "Singing", "rest")
    walk.connect_stand_in(clear_person(day=1))
    walk.check()
    ward.reads("these trials are simulated, and its own are real")
    assert walk.profile.models.numbers() == [1]


def test_a_bbci_folder_adds_a_run_for_each_session_with_a_warning(
    ward, walk, tmp_path, monkeypatch
):
    folder = write_bbci(tmp_path / "subject 01", simulated_sessions())
    chosen = [str(folder / name) for name in ("cnt.mat", "mrk.mat")]
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (chosen, ""))
    walk.open(create_profile("Bed 4"), "Runs")
    ward.click("Add recordings…")
    ward.reads("differ by session as well as by task")
    ward.click("Add and learn")
    ward.reads("Usable signal")
    titles = sorted(notes.title for notes in walk.profile.runs.all())
    assert titles == [f"subject 01, run {n}" for n in range(1, 7)]
    assert len(in_use(walk.profile).recipe.runs) == 6
    assert len(in_use(walk.profile).recipe.classes) == 4


def test_a_bad_file_adds_nothing(ward, walk, tmp_path):
    step = walk.open(create_profile("Bed 4"), "Runs")
    (bad := tmp_path / "bad.snirf").write_text("not a recording")
    step.add_recordings([*saved(runs_of(clear_person(), 1), tmp_path), bad])
    ward.reads("bad.snirf")
    assert not walk.profile.runs.all()


def test_runs_and_trials_are_left_out_and_the_earlier_model_restored(ward, walk, profile, tmp_path):
    step = walk.open(profile, "Runs")
    untick(step.table, 0)
    assert step.table.rows[0].text(6) == "No: left out"
    step.table.choose(1)
    ward.click("Leave trials out…")
    untick(ward.front.table, 2)
    ward.click("Save")
    step.export_to(tmp_path / "run.snirf")
    ward.reads("The run is saved")
    names = [event.name for event in read_recording(tmp_path / "run.snirf").events]
    assert (len(names), names.index("left out")) == (16, 2)
    walk.go_to("Result")
    ward.reads("have changed since")
    ward.click("Learn again")
    ward.reads("right on 31 simulated trials")
    assert "have changed since" not in ward.text()
    assert profile.models.in_use().number == 2
    walk.go_to("Models").table.choose(1)
    ward.click("Use this model")
    assert profile.models.in_use().number == 1


def test_an_export_goes_to_the_very_file_that_its_dialog_checked(ward, walk, profile, tmp_path):
    walk.open(profile, "Runs")
    ward.click("Export as SNIRF…")
    dialog = ward.front
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / "run"))
    (checked,) = map(Path, dialog.selectedFiles())
    dialog.accept()
    ward.reads("The run is saved")
    assert (checked.name, len(read_recording(checked).events)) == ("run.snirf", 16)


def test_a_useless_task_is_dropped_in_one_click(ward, walk):
    runs = runs_of(clear_person(strength=2, task_strengths={"graphic": 0}), 3, each=10)
    profile = calibrated(create_profile("Bed 4"), runs)
    walk.open(profile, "Result")
    ward.click("Drop Shapes")
    walk.wait()
    assert set(in_use(profile).tasks) == set(profile.settings.tasks) == {"calculation", "stroop"}


def test_methods_are_compared_reported_and_used(ward, walk, profile, tmp_path, monkeypatch):
    for name in set(METHODS) - {"default", "slope-lda"}:
        monkeypatch.delitem(METHODS, name)
    step = walk.open(profile, "Result")
    step.tabs.setCurrentWidget(step.methods)
    ward.click("Compare all methods")
    until(lambda: len(step.methods.table.rows) == 2)
    step.save_report(tmp_path / "report.html")
    ward.reads("The report is saved")
    assert "slope-lda" in (tmp_path / "report.html").read_text(encoding="utf-8")
    step.methods.table.choose(1)
    with monkeypatch.context() as patch:  # as if it had only just beaten chance
        p_value = step.methods.scores[1].p_value
        patch.setattr("speller.ui.operator.methods.USABLE_BELOW_P", 1.5 * p_value)
        ward.click("Use this method")
    ward.reads("one may do so by luck")
    ward.click("Use it")
    walk.wait()
    assert in_use(profile).recipe.method == "slope-lda"


def test_every_step_opens_with_nothing_stored_and_with_a_damaged_model(ward, walk, profile):
    profile.models.add(profile.models.load_in_use())
    (profile.models.folder / "0002.json").write_text("{")
    for person in (create_profile("New"), profile):
        walk.open(person, "Person")
        for name in walk.page.tabs:
            walk.go_to(name)
            assert walk.page.guidance.text()
    assert walk.step.table.rows[0].text(8) == "Cannot be read"
    walk.step.table.choose(1)
    ward.click("Use this model")
    assert profile.models.in_use().number == 1


def test_settings_are_the_same_here_and_on_the_settings_page(ward, walk):
    walk.open(create_profile("Bed 4"), "Source")
    ward.click("For research: publish trial markers on LSL")
    ward.workspace.page("Settings")
    walk.go_to("Person")
    ward.control("Rate").setValue(150)
    ward.workspace.show_page("Settings")
    ward.control("Volume").setValue(50)
    ward.reads("150%")
    settings = walk.profile.settings
    assert (settings.voice.rate, settings.voice.volume, settings.publish_markers) == (
        1.5,
        0.5,
        True,
    )
