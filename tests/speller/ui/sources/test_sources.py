"""The picker, the mapping dialog and the loading of files, in real widgets."""

from contextlib import closing

import numpy as np
import pytest
from PySide6.QtWidgets import QDoubleSpinBox, QLabel, QWidget

from drivers.files.reading import read_recording
from drivers.layouts.mapping import BASE_10, UndescribedColumns, cortivision_preset, load_mapping
from drivers.lsl import library
from drivers.recording import Kind
from drivers.source import Connected
from speller.profiles.profile import create_profile, open_profile
from speller.sources.choice import SourceChoice, open_source
from speller.sources.mappings import recall_mapping
from speller.sources.streams import network_is_on
from speller.ui.jobs import JobBar
from speller.ui.sources import pair_table
from speller.ui.sources.loading import DistanceDialog, StreamDialog, load_recordings
from speller.ui.sources.mapping_dialog import MappingDialog
from speller.ui.sources.picker import SourcePicker
from tests.drivers.files.xdf_files import markers, signal, stamps, write_xdf
from tests.drivers.layouts.descriptions import artinis, nirx, undescribed
from tests.drivers.lsl.devices import Device, Listener

PATIENCE_MS = 30_000
COLUMNS = UndescribedColumns("Cap_RAW", 42, rows=np.arange(42.0)[None])


def control(widget, name):
    return next(each for each in widget.findChildren(QWidget) if each.accessibleName() == name)


def words(widget):
    return " ".join(each.text() for each in widget.findChildren(QLabel) if each.isVisible())


def shown(qtbot, widget):
    qtbot.addWidget(widget)
    widget.show()
    return widget


def awaited(qtbot, find):
    qtbot.waitUntil(lambda: bool(find()), timeout=PATIENCE_MS)
    return find()


@pytest.fixture
def picker(qtbot):
    return shown(qtbot, SourcePicker())


@pytest.fixture
def dialog(qtbot):
    parent = shown(qtbot, QWidget())
    dialog = MappingDialog(COLUMNS, parent)
    dialog.open()
    yield dialog
    parent.close()


def select(qtbot, picker, name):
    streams = control(picker, "Streams")

    def find():
        items = map(streams.topLevelItem, range(streams.topLevelItemCount()))
        return [item for item in items if item.text(0) == name]

    (item,) = awaited(qtbot, find)
    streams.setCurrentItem(item)
    return [item.text(column) for column in range(1, 5)]


def test_a_stream_is_listed_and_chosen_and_its_selection_goes_with_it(qtbot, picker):
    with closing(Device(nirx())) as device:
        host, *found = select(qtbot, picker, device.name)
        assert found == ["Light intensity", "3", "20 Hz"]
        with qtbot.waitSignal(picker.chosen) as chosen:
            control(picker, "Connect").click()
    assert chosen.args == [SourceChoice("stream", device.name, host, "device")]
    with closing(Device(nirx())) as other:
        awaited(qtbot, lambda: not control(picker, "Connect").isEnabled())
        select(qtbot, picker, other.name)
        assert control(picker, "Connect").isEnabled()


def test_an_undescribed_stream_is_mapped_once(qtbot, picker):
    with closing(Device(undescribed())) as device:
        assert select(qtbot, picker, device.name)[1] == "Needs a mapping"
        control(picker, "Connect").click()
        dialog = awaited(qtbot, lambda: picker.findChild(MappingDialog))
        control(dialog, "Cortivision preset").click()
        with qtbot.waitSignal(picker.chosen) as chosen:
            control(dialog, "Use this mapping").click()
        with closing(Listener(open_source(*chosen.args))) as listener:
            assert listener.next(Connected).montage == cortivision_preset().montage


def test_the_network_setting_is_stored_and_asks_for_a_restart(qtbot, monkeypatch):
    monkeypatch.setattr("speller.ui.sources.picker.list_streams", list)  # so no socket is opened
    monkeypatch.setattr(library, "_reach", library._Reach(loaded=False))
    picker = shown(qtbot, SourcePicker())
    control(picker, "Look beyond this computer").click()
    assert network_is_on()
    assert "next started" in words(picker)


def test_a_narrow_picker_keeps_room_for_the_names(qtbot, picker):
    picker.resize(400, 500)
    awaited(qtbot, lambda: control(picker, "Streams").isColumnHidden(4))
    assert picker.width() == 400


def test_stand_ins_are_chosen_and_a_bad_file_is_explained(qtbot, picker, tmp_path):
    with qtbot.waitSignal(picker.chosen) as chosen:
        control(picker, "Simulated person").click()
    assert chosen.args == [SourceChoice("simulated")]
    path = write_xdf(tmp_path / "run.xdf", signal(nirx(), stamps(9)))
    with qtbot.waitSignal(picker.chosen, timeout=PATIENCE_MS) as chosen:
        picker.choose_recordings([path])
    assert chosen.args == [SourceChoice("recorded", recordings=(str(path),))]
    path.write_bytes(path.read_bytes()[:99])
    picker.choose_recordings([path])
    awaited(qtbot, lambda: "cut off" in words(picker))


def test_the_form_fills_the_table_and_keeps_what_was_typed(qtbot, dialog, tmp_path):
    table = dialog.findChild(pair_table.PairTable)
    table.item(1, pair_table.NAME).setText("S1-D9")
    table.item(1, pair_table.DISTANCE).setText("8,5")
    control(dialog, "Pairs").setValue(2)
    control(dialog, "First column").setValue(3)
    control(dialog, "Order").setCurrentText("In two blocks")
    control(dialog, "Values").setCurrentText("Optical density, base 10")
    control(dialog, "First wavelength").setValue(735)
    dialog.save(tmp_path / "saved.json")
    with qtbot.waitSignal(dialog.mapped) as mapped:
        control(dialog, "Use this mapping").click()
    (mapping,) = mapped.args
    assert (mapping.columns, mapping.scale) == (((2, 4), (3, 5)), BASE_10)
    assert mapping.montage.kind is Kind.OPTICAL_DENSITY
    second = mapping.montage.pairs[1]
    assert (second.name, second.wavelengths_nm, second.distance_mm) == ("S1-D9", (735, 850), 8.5)
    assert mapping == recall_mapping(COLUMNS) == load_mapping(tmp_path / "saved.json")


def test_the_preview_doubts_what_cannot_be_light_and_a_mistake_blocks_use(dialog):
    table = dialog.findChild(pair_table.PairTable)
    assert "not light" in table.text(0, pair_table.PREVIEW)
    assert table.text(1, pair_table.PREVIEW).split() == ["2", "3"]
    table.item(0, pair_table.FIRST).setText("43")
    assert "uses column 43" in words(dialog)
    assert not control(dialog, "Use this mapping").isEnabled()


def test_loading_asks_once_for_a_mapping_and_once_for_a_distance(qtbot, tmp_path):
    layouts = [undescribed(), artinis(), undescribed(), artinis(), nirx()]
    paths = [
        write_xdf(tmp_path / f"{n}.xdf", signal(it, stamps(9))) for n, it in enumerate(layouts)
    ]
    bar, loaded = shown(qtbot, JobBar()), []
    load_recordings(bar, paths, lambda runs, names: loaded.extend(runs))
    control(awaited(qtbot, lambda: bar.findChild(MappingDialog)), "Use this mapping").click()
    question = awaited(qtbot, lambda: bar.findChild(DistanceDialog))
    question.findChild(QDoubleSpinBox).setValue(35)
    control(question, "Use this distance").click()
    distances_mm = [run.montage.pairs[0].distance_mm for run in awaited(qtbot, lambda: loaded)]
    assert distances_mm == [30, 35, 30, 35, 30]


def several_streams(path):
    """No name and no type is one stream's alone, and none says that it is fNIRS."""
    kinds = (("Cap", "EEG", 8), ("Cap", "Motion", 6), ("Belt", "Motion", 2))
    streams = [signal(undescribed(n), stamps(9), name=name, type=type) for name, type, n in kinds]
    return write_xdf(path, *streams)


def pick_stream(qtbot, parent, title):
    question = awaited(qtbot, lambda: parent.findChild(StreamDialog))
    control(question, "Stream").setCurrentText(title)
    control(question, "Use this stream").click()


def test_loading_asks_once_which_of_several_streams_to_read(qtbot, tmp_path):
    paths = [several_streams(tmp_path / f"{n}.xdf") for n in range(2)]
    bar, loaded = shown(qtbot, JobBar()), []
    load_recordings(bar, paths, lambda runs, names: loaded.extend(runs), ask_distance=False)
    pick_stream(qtbot, bar, "“Cap” (Motion)")
    mapping = awaited(qtbot, lambda: bar.findChild(MappingDialog))
    control(mapping, "Use this mapping").click()
    assert [run.values.shape for run in awaited(qtbot, lambda: loaded)] == [(9, 3, 2)] * 2


def test_a_recorded_person_keeps_the_stream_that_was_picked(qtbot, picker, tmp_path):
    cues = markers({510 + 30 * n: ("rest", "sums")[n % 2] for n in range(6)})
    caps = signal(nirx(), stamps(2200), name="A"), signal(artinis(), stamps(2100), name="B")
    path, chosen = write_xdf(tmp_path / "two.xdf", *caps, cues), []
    picker.chosen.connect(chosen.append)
    picker.choose_recordings([path])
    pick_stream(qtbot, picker, "“A” (NIRS)")
    profile = create_profile("Bed 4")
    profile.change(source=awaited(qtbot, lambda: chosen)[0])
    montage = open_source(open_profile("Bed 4").settings.source).person.montage
    assert montage.pairs == read_recording(path, stream="A").montage.pairs
    assert montage.pairs != read_recording(path).montage.pairs
