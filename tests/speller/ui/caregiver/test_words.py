import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from speller.language.store import OwnLanguage
from speller.ui.caregiver.words import WordsPage


@pytest.fixture
def own(tmp_path):
    return OwnLanguage(tmp_path)


@pytest.fixture
def open_page(qtbot, own):
    def opened():
        page = WordsPage(own)
        qtbot.addWidget(page)
        page.show()
        return page

    return opened


def control(page, name):
    return next(each for each in page.findChildren(QWidget) if each.accessibleName() == name)


def type_in(qtbot, page, text):
    qtbot.keyClicks(control(page, "New names or words"), text)
    qtbot.keyClick(control(page, "New names or words"), Qt.Key.Key_Return)


def choose(page, button, *paths):
    control(page, button).click()
    dialog = page.findChild(QFileDialog)
    dialog.filesSelected.emit([str(path) for path in paths])
    dialog.close()


def answer(page, text):
    box = next(box for box in page.findChildren(QMessageBox) if box.isVisible())
    next(each for each in box.buttons() if text in each.text()).click()


def test_typed_names_are_saved_and_can_be_removed(qtbot, open_page, own):
    page = open_page()
    with qtbot.waitSignal(page.changed):
        type_in(qtbot, page, "Ben, Anna")
    assert own.words() == ("Ben", "Anna")
    control(page, "Names and words").setCurrentRow(0)
    with qtbot.waitSignal(page.changed):
        control(page, "Remove from names and words").click()
    assert own.words() == ("Ben",)
    assert not control(page, "Remove from names and words").isEnabled()


def test_a_refused_entry_stays_to_be_mended(qtbot, open_page):
    page = open_page()
    with qtbot.assertNotEmitted(page.changed):
        type_in(qtbot, page, "x" * 61)
    assert control(page, "New names or words").text() == "x" * 61
    assert "over 60 characters" in control(page, "Outcome").text()


def test_a_list_comes_from_a_file(open_page, own, tmp_path):
    (tmp_path / "names.txt").write_text("Anna\nBen\n")
    choose(open_page(), "Add a list…", tmp_path / "names.txt")
    assert own.words() == ("Anna", "Ben")


def test_one_bad_file_does_not_stop_the_others(qtbot, open_page, own, tmp_path):
    (tmp_path / "scan.pdf").write_text("%PDF-1.4")
    (tmp_path / "diary.txt").write_text("A fine day.")
    page = open_page()
    with qtbot.waitSignal(page.changed):
        choose(page, "Add files…", tmp_path / "scan.pdf", tmp_path / "diary.txt")
    assert list(own.writings()) == ["diary.txt"]
    assert "scan.pdf is not plain text" in control(page, "Outcome").text()


@pytest.mark.parametrize(("reply", "left"), [("Cancel", 1), ("Remove", 0)])
def test_writing_is_removed_only_after_asking(open_page, own, reply, left):
    own.add_writing("diary.txt", "A fine day.")
    page = open_page()
    control(page, "Their own writing").setCurrentRow(0)
    control(page, "Remove from their own writing").click()
    answer(page, reply)
    assert len(own.writings()) == control(page, "Their own writing").count() == left


def test_a_damaged_file_is_explained(open_page, tmp_path):
    (tmp_path / "language.json").write_text("{")
    assert "damaged" in control(open_page(), "Outcome").text()
