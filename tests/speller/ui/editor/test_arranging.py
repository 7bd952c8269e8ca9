import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QComboBox, QTreeWidget, QWidget

from speller.menus.editing import keep_sentence
from speller.menus.starter import starter_menus
from speller.switches.making import make_switch
from tests.speller.menus.samples import AWKWARD, labels, tile_named

TASKS = ("calculation", "stroop", "graphic")
HOME = ["Yes", "No", "Drink", "Help"]


def said_by_stand_in(menus, wanted):
    """One who is always decoded rightly, and does the task on any wanted tile."""
    switch = make_switch("pooled", menus, TASKS, seed=0)
    for _ in range(100):
        tasks = {tile.label: tile.task for tile in switch.view.tiles}
        task = next(tasks[label] for label in (*wanted, "Back") if label in tasks)
        if outcome := switch.step({each: 0.9 if each == task else 0.05 for each in TASKS}):
            return outcome.text
    return None


def test_a_new_menu_is_saved_at_once_and_its_message_can_be_said(caregiver, store):
    caregiver.press("Add menu")
    caregiver.enter("Garden")
    assert "once it has a message" in caregiver.editor.preview.patient_screen.scene.notice
    caregiver.press("Add message")
    caregiver.enter("Water the roses")
    assert caregiver.previewed() == ["Water the roses", "Back", "Help"]
    assert labels(store.load()) == [*HOME, "Garden"]
    assert said_by_stand_in(store.load(), ["Water the roses", "Garden"]) == "Water the roses"


@pytest.mark.parametrize("label", AWKWARD)
def test_a_label_stays_plain_text(caregiver, label):
    caregiver.press("Add message")
    caregiver.enter(label)
    status = caregiver.editor.status
    assert label in caregiver.previewed()
    assert caregiver.row(label) is caregiver.editor.tree.currentItem()
    assert (label in status.text(), status.textFormat()) == (True, Qt.TextFormat.PlainText)


def test_undo_and_redo_are_saved_and_announced(caregiver, store):
    caregiver.editor.changed.connect((announced := []).append)
    caregiver.choose("No")
    caregiver.keys("Del")
    caregiver.press("Undo")
    assert labels(store.load()) == HOME
    assert not caregiver.button("Undo").isEnabled()
    caregiver.press("Redo")
    assert labels(store.load()) == ["Yes", "Drink", "Help"]
    caregiver.keys("Ctrl+Z")
    assert ["No" in labels(menus) for menus in announced] == [False, True, False, True]


def test_an_edit_from_outside_is_undone_like_any_other(caregiver, store):
    caregiver.editor.apply(lambda menus: keep_sentence(menus, "Good night"), "Kept a sentence")
    assert "Good night" in store.load().messages()
    caregiver.press("Undo")
    assert labels(store.load()) == HOME


def test_deleting_a_full_menu_asks_first(caregiver, store):
    caregiver.choose("Drink")
    caregiver.press("Delete")
    assert "the 2 tiles in it" in caregiver.dialog().text()
    caregiver.dialog().reject()
    assert labels(store.load()) == HOME
    caregiver.press("Delete")
    caregiver.answer("Delete")
    assert store.load().messages() == ["Yes", "No", "Help"]


def test_the_keyboard_reorders_and_nests(caregiver, store):
    caregiver.choose("Yes")
    for keys, home, drinks in (
        ("Alt+Up", "Yes No Drink Help", "Café Water"),
        ("Alt+Down", "No Yes Drink Help", "Café Water"),
        ("Alt+Down", "No Drink Yes Help", "Café Water"),
        ("Alt+Right", "No Drink Help", "Café Water Yes"),
        ("Alt+Up", "No Drink Help", "Café Yes Water"),
        ("Alt+Left", "No Drink Yes Help", "Café Water"),
    ):
        caregiver.keys(keys)
        assert (labels(store.load()), labels(store.load(), "Drink")) == (
            home.split(),
            drinks.split(),
        )


def test_a_tile_moves_to_a_menu_from_a_list(caregiver, store):
    caregiver.choose("No")
    caregiver.press("Move to…")
    caregiver.dialog().findChild(QComboBox).setCurrentText("Home › Drink")
    caregiver.answer("Move")
    assert labels(store.load(), "Drink") == ["Café", "Water", "No"]


def drag(caregiver, qapp, label, onto, height):
    """`height` runs from 0 at the top of the other row to 1 at its foot."""
    tree = caregiver.editor.tree
    tree.setDragDropMode(QTreeWidget.DragDropMode.DragDrop)  # a made-up drag has no source
    tree.expandAll()
    caregiver.choose(label)
    box = tree.visualItemRect(caregiver.row(onto))
    point = QPoint(box.center().x(), box.top() + round(height * (box.height() - 1)))
    held = tree.model().mimeData([tree.currentIndex()])
    how = (Qt.DropAction.MoveAction, held, Qt.MouseButton.LeftButton, Qt.KeyboardModifier(0))
    for kind in (QDragEnterEvent, QDragMoveEvent, QDropEvent):
        qapp.sendEvent(tree.viewport(), kind(point, *how))
    qapp.processEvents()


@pytest.mark.filterwarnings("ignore:.*QDrag:DeprecationWarning")  # older Qt takes only a QPoint
@pytest.mark.parametrize(
    ("label", "onto", "height", "home", "drinks"),
    [
        ("Yes", "No", 1, "No Yes Drink Help", "Café Water"),
        ("Yes", "Drink", 0.5, "No Drink Help", "Café Water Yes"),
        ("Water", "No", 0, "Yes Water No Drink Help", "Café"),
        ("Drink", "Water", 0, "Yes No Drink Help", "Café Water"),
    ],
)
def test_dragging_reorders_and_nests(caregiver, qapp, store, label, onto, height, home, drinks):
    drag(caregiver, qapp, label, onto, height)
    assert (labels(store.load()), labels(store.load(), "Drink")) == (home.split(), drinks.split())


@pytest.mark.parametrize("query", ["CAFE", "i'd like"])
def test_search_finds_labels_and_words_as_they_are_quickly_typed(caregiver, qtbot, query):
    qtbot.keyClicks(search := caregiver.editor.arranger.search, query)
    assert caregiver.editor.tree.tile.label == "Café"
    assert [caregiver.row(name).isHidden() for name in ("Yes", "Drink")] == [True, False]
    search.clear()
    assert not caregiver.row("Yes").isHidden()


def test_home_can_be_renamed(caregiver):
    caregiver.press("Rename the home menu…")
    caregiver.enter("Start")
    assert caregiver.editor.preview.patient_screen.scene.view.path == ("Start",)


def test_a_long_menu_is_paged_in_the_preview(caregiver):
    caregiver.editor.set_person(TASKS, 4, None, {})
    first = caregiver.previewed()
    caregiver.press("Next page")
    assert len(first) == 4
    assert caregiver.previewed() != first


def test_times_follow_the_edits(caregiver, qtbot):
    def minutes(menus):
        return {tile.id: place for place, tile in enumerate(menus.tiles(), 1)}

    caregiver.editor.set_person(TASKS, 12, minutes, {})
    qtbot.waitUntil(lambda: caregiver.row("No").text(1) == "about 2 min")
    caregiver.choose("No")
    caregiver.press("Up")
    qtbot.waitUntil(lambda: caregiver.row("No").text(1) == "about 1 min")


def test_what_is_often_said_moves_only_if_the_offer_is_taken(store, open_editor):
    store.save(menus := starter_menus())
    caregiver = open_editor()
    before = caregiver.previewed()
    uses = {tile_named(menus, "Toilet").id: 20, tile_named(menus, "Thirsty").id: 12}
    caregiver.editor.set_person(TASKS, 12, None, uses)
    assert "“Toilet” was said 20 times" in caregiver.editor.advice.offer.text()
    caregiver.press("Not now")
    assert store.load() == menus
    caregiver.press("Move it there")
    assert caregiver.previewed() == [*before[:8], "Thirsty", "More", "Pause", "Call for help"]
    assert not caregiver.editor.advice.offer.isVisible()


def test_every_control_has_a_name_and_the_editor_fits_a_small_screen(caregiver):
    caregiver.choose("Water")
    shown = [widget for widget in caregiver.editor.findChildren(QWidget) if widget.isVisible()]
    controls = [widget for widget in shown if widget.focusPolicy() & Qt.FocusPolicy.TabFocus]
    assert len(controls) > 20
    assert [widget for widget in controls if not widget.accessibleName()] == []
    assert caregiver.editor.size().toTuple() == (1366, 700)
