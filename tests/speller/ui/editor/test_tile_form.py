from PySide6.QtCore import Qt

from speller.menus.tree import Action
from speller.switches.pages import key_of
from tests.speller.menus.samples import labels, png, tile_named, wav


def test_renaming_by_keyboard(caregiver, qtbot, store):
    caregiver.choose("Drink")
    caregiver.keys("F2")
    qtbot.keyClicks(field := caregiver.editor.focusWidget(), "Thirst")
    qtbot.keyClick(field, Qt.Key.Key_Return)
    assert labels(store.load(), "Thirst") == ["Café", "Water"]


def test_typing_is_saved_after_a_pause(caregiver, qtbot, store):
    caregiver.choose("Water")
    qtbot.keyClicks(caregiver.editor.form.texts["cue"], "Wet")
    qtbot.waitUntil(lambda: tile_named(store.load(), "Water").cue == "Wet", timeout=30_000)


def test_typing_is_not_lost_to_a_click_on_the_preview(caregiver, qtbot, store):
    caregiver.choose("Yes")
    qtbot.keyClicks(caregiver.editor.form.texts["words"], "Yes, please.")
    screen = caregiver.editor.preview.patient_screen
    key = key_of(tile_named(store.load(), "No"))
    middle = next(target.box.rect.center() for target in screen.targets if target.key == key)
    qtbot.mouseClick(screen.childAt(middle.toPoint()), Qt.MouseButton.LeftButton)
    assert caregiver.editor.form.texts["label"].text() == "No"
    assert tile_named(store.load(), "Yes").words == "Yes, please."


def test_a_label_cannot_be_rubbed_out(caregiver, store):
    caregiver.choose("Yes")
    caregiver.editor.form.texts["label"].clear()
    caregiver.editor.hide()
    assert labels(store.load())[0] == "Yes"


def test_priority_and_action_are_chosen_from_lists(caregiver, qtbot, store):
    caregiver.choose("Water")
    for box in (caregiver.editor.form.priority, caregiver.editor.form.action):
        qtbot.keyClick(box, Qt.Key.Key_Down)
    water = tile_named(store.load(), "Water")
    assert (water.priority, water.action) == (2, Action.CALL)


def test_a_photo_and_then_a_searched_pictogram(caregiver, store, tmp_path):
    (path := tmp_path / "glass.png").write_bytes(png())
    caregiver.choose("Water")
    caregiver.press("Photo…")
    caregiver.pick_file(path)
    shown = caregiver.editor.preview.patient_screen.scene.view.tiles[1].picture
    assert shown == tile_named(store.load(), "Water").picture is not None
    caregiver.press("Pictogram…")
    caregiver.enter("dog")
    water = tile_named(store.load(), "Water")
    assert (water.pictogram, water.picture) == ("mdi6.dog", None)


def test_a_recording_is_kept_heard_and_removed(caregiver, store, tmp_path):
    (path := tmp_path / "own voice.wav").write_bytes(wav())
    caregiver.choose("Water")
    caregiver.press("Sound file…")
    caregiver.pick_file(path)
    path.unlink()
    caregiver.press("Listen")
    sound = tile_named(store.load(), "Water").sound
    assert (sound.content, caregiver.heard) == (wav(), [("Water", sound)])
    caregiver.press("Remove the sound")
    assert tile_named(store.load(), "Water").sound is None
