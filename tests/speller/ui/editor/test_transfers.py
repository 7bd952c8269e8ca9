import json

import openpyxl
import pytest
from pypdf import PdfReader

from speller.errors import SpellerError
from speller.menus.files import read_menus
from speller.menus.starter import starter_menus
from speller.ui.editor.paper import paper_sheets
from tests.speller.menus.samples import AWKWARD, labels, outline

HOME = ["Yes", "No", "Drink", "Help"]


def start_import(caregiver, path, content):
    path.write_bytes(content)
    caregiver.press("Import…")
    caregiver.pick_file(path)


@pytest.mark.parametrize(
    ("answer", "home"),
    [("Cancel", HOME), ("Add as a menu", [*HOME, "garden"]), ("Replace all menus", ["Roses"])],
)
def test_an_import_is_shown_before_it_changes_anything(caregiver, store, tmp_path, answer, home):
    board = {"buttons": [{"label": "Roses"}, {"label": "Weeds", "hidden": True}]}
    start_import(caregiver, tmp_path / "garden.obf", json.dumps(board).encode())
    assert "1 message in 1 menu" in caregiver.dialog().summary.text()
    assert "“Weeds”" in caregiver.dialog().skipped.toPlainText()
    assert labels(store.load()) == HOME
    caregiver.answer(answer)
    assert labels(store.load()) == home
    caregiver.press("Undo")
    assert labels(store.load()) == HOME


def test_a_workbook_is_imported_with_what_was_assumed(caregiver, store, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Topic", "Phrase"], ["Garden", "Water the roses."]):
        book.active.append(row)
    book.save(path := tmp_path / "garden.xlsx")
    start_import(caregiver, path, path.read_bytes())
    assert "“Topic” was read as menus" in caregiver.dialog().skipped.toPlainText()
    caregiver.answer("Replace all menus")
    assert labels(store.load(), "Garden") == ["Water the roses."]


def test_the_caregiver_settles_an_ambiguous_alphabet(caregiver, store, tmp_path):
    start_import(caregiver, tmp_path / "old.txt", b"\xe0\xe1\n")
    readings = caregiver.dialog().readings
    readings.setCurrentRow([readings.item(n).text() for n in range(readings.count())].index("аб"))
    caregiver.answer("Go on")
    caregiver.answer("Replace all menus")
    assert store.load().messages() == ["аб"]


def test_a_bad_file_is_explained_and_changes_nothing(caregiver, store, tmp_path):
    caregiver.editor.jobs.failed.connect((told := []).append)
    start_import(caregiver, tmp_path / "ward.txt", b"Drink\n    Tea\n  Water\n")
    assert "ward.txt, line 3" in told[0]
    assert labels(store.load()) == HOME


def test_an_export_holds_everything(caregiver, store, tmp_path):
    caregiver.press("Export…")
    caregiver.pick_file(tmp_path / "copy")
    assert read_menus(tmp_path / "copy.obz").menus == store.load()


def restore(caregiver, place):
    caregiver.press("Earlier versions…")
    caregiver.dialog().versions.setCurrentRow(place)
    caregiver.answer("Restore")


def test_an_earlier_version_or_the_starter_set_is_restored(caregiver, store):
    caregiver.choose("No")
    caregiver.press("Delete")
    restore(caregiver, 1)
    assert labels(store.load()) == HOME
    restore(caregiver, 3)
    assert store.load() == starter_menus()


def test_damaged_menus_are_left_alone_until_a_version_is_restored(open_editor, store, tmp_path):
    store.save(outline("Later"))
    (damaged := max(tmp_path.glob("menus/versions/*"))).write_text("{")
    caregiver = open_editor()
    assert "is damaged" in caregiver.editor.status.text()
    assert not caregiver.button("Add message").isEnabled()
    with pytest.raises(SpellerError, match="is damaged"):
        caregiver.editor.apply(lambda _: outline("Other"), "Replaced")
    restore(caregiver, 0)
    assert (labels(store.load()), damaged.read_text()) == (HOME, "{")
    assert caregiver.button("Add message").isEnabled()


def test_an_edit_that_cannot_be_saved_is_kept_for_another_try(caregiver, store, tmp_path):
    versions = tmp_path / "menus" / "versions"
    versions.rename(aside := tmp_path / "aside")
    versions.touch()
    caregiver.choose("No")
    caregiver.press("Delete")
    assert caregiver.editor.status.text().startswith("Not saved")
    versions.unlink()
    aside.rename(versions)
    caregiver.press("Try again")
    assert (labels(store.load()), caregiver.editor.unsaved) == (["Yes", "Drink", "Help"], "")


def test_the_paper_board_is_a_pdf_with_labels_as_typed(caregiver, tmp_path):
    caregiver.editor.apply(lambda _: outline("Odd\n  " + "\n  ".join(AWKWARD)), "Replaced")
    caregiver.button("Paper board").menu().actions()[1].trigger()
    caregiver.pick_file(tmp_path / "board.pdf")
    pages = [
        page.extract_text().replace("\t", " ") for page in PdfReader(tmp_path / "board.pdf").pages
    ]
    assert len(pages) == 3
    assert [label for label in AWKWARD if label not in pages[1]] == []


def test_every_paper_page_can_be_reached_and_left(qapp):
    menus = outline("Many\n  Top {opens=home}\n" + "".join(f"  Word{n}\n" for n in range(30)))
    sheets = paper_sheets(menus, "de")
    turns = [
        {int(cell.note.split()[-1]) for cell in sheet.cells if cell.note.startswith("Weiter auf")}
        for sheet in sheets
    ]
    assert set().union(*turns) == set(range(1, len(sheets) + 1))
    assert all(min(pages) < number for number, pages in enumerate(turns[1:], 2))
    assert {*menus.messages(), "ß"} <= {cell.label for sheet in sheets for cell in sheet.cells}
