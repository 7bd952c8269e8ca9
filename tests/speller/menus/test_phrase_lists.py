"""Phrase lists as caregivers keep them: text, Excel and Word, under any headings or none."""

import csv
import datetime
import io
import zipfile

import docx
import openpyxl
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.styles import Font

from speller.errors import EXPECTED_ERRORS, SpellerError
from speller.menus import limits
from speller.menus.files import read_menus, write_menus
from speller.menus.tree import Menu, MenuSet, Tile
from tests.speller.menus.samples import outline, shape

TEA, LAMP, BACK = "Tea, with milk.", "Turn the lamp off.", "My back hurts!"
FLAT = f"{TEA}\n{LAMP}\n{BACK}"
LABELLED = f"Tea | {TEA}\nLamp | {LAMP}\nBack | {BACK}"
GROUPED = f"Needs\n  {TEA}\n  {LAMP}\nBody\n  {BACK}"
ONE = [[TEA], [LAMP], [BACK]]
LABELS = [["Tea", TEA], ["Lamp", LAMP], ["Back", BACK]]
MENUS = [["Needs", TEA], ["Needs", LAMP], ["Body", BACK]]


def save_text(path, rows, separator=","):
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    path.write_text(text.getvalue(), encoding="utf-8", newline="")


def save_workbook(path, rows, bold=()):
    book = openpyxl.Workbook()
    for number, row in enumerate(rows):
        for column, text in enumerate(row):
            book.active.cell(number + 2, column + 2, text).font = Font(bold=number in bold)
    book.save(path)


def save_word_table(path, rows, bold=()):
    document = docx.Document()
    table = document.add_table(len(rows), max(map(len, rows)))
    for number, row in enumerate(rows):
        for column, text in enumerate(row):
            table.cell(number, column).paragraphs[0].add_run(text).bold = number in bold
    document.save(path)


SAVERS = {
    "commas.csv": save_text,
    "semicolons.csv": lambda path, rows: save_text(path, rows, ";"),
    "tabs.tsv": lambda path, rows: save_text(path, rows, "\t"),
    "tabs.txt": lambda path, rows: save_text(path, rows, "\t"),
    "book.xlsx": save_workbook,
    "table.docx": save_word_table,
}
LISTS = {
    "one column": (ONE, FLAT),
    "one column under ours": ([["Message"], *ONE], FLAT),
    "one column under theirs": ([["Phrases for Anna"], *ONE], FLAT),
    "one column in German": ([["Sätze"], *ONE], FLAT),
    "one column of things": ([["Things Mum says"], *ONE], FLAT),
    "a question first": ([["What did you say"], *ONE], f"What did you say\n{FLAT}"),
    "no full stop at first": ([["I am cold"], *ONE], f"I am cold\n{FLAT}"),
    "a label with none": ([["Cold", "Too cold"], *LABELS], f"Cold | Too cold\n{LABELLED}"),
    "no full stop at all": ([["Bild", "Ansage"], ["Tee", "Ich will Tee"]], "Tee | Ich will Tee"),
    "a bare word first": ([["Help"], *ONE], f"Help\n{FLAT}"),
    "a phrase that names a message": ([["Send a message"], ["Tea"]], "Send a message\nTea"),
    "labels": (LABELS, LABELLED),
    "labels under ours": ([["Label", "Message"], *LABELS], LABELLED),
    "labels under theirs": ([["Button text", "What to say"], *LABELS], LABELLED),
    "labels under unknown words": ([["Kurz", "Ganz"], *LABELS], LABELLED),
    "labels under a title": ([["Bed 4"], ["Wish", "Sentence"], *LABELS], LABELLED),
    "labels last": ([["Phrase", "Keyword"], *(row[::-1] for row in LABELS)], LABELLED),
    "menus": (MENUS, GROUPED),
    "menus under theirs": ([["Category", "Phrase"], *MENUS], GROUPED),
    "menus under both": ([["Topic", "Message"], *MENUS], GROUPED),
    "menus written once": ([["Topic", "Text"], MENUS[0], ["", LAMP], MENUS[2]], GROUPED),
    "menus typed two ways": ([["Topic", "Text"], MENUS[0], ["NEEDS:", LAMP], MENUS[2]], GROUPED),
    "numbered": ([["No.", "Phrase"], *([str(n), *row] for n, row in enumerate(ONE))], FLAT),
    "with notes": ([["Phrase", "Who"], [TEA, "nurse"], [LAMP, "anyone"], [BACK, "nurse"]], FLAT),
    "side by side": ([["Needs", "Body"], [TEA, BACK], [LAMP, ""]], GROUPED),
    "words alike": ([["Soup", "Juice"], ["Bread", "Milk"]], "Soup\nBread\nJuice\nMilk"),
}


@pytest.mark.parametrize("name", SAVERS)
@pytest.mark.parametrize("kind", LISTS)
def test_a_list_reads_the_same_wherever_it_was_kept(tmp_path, name, kind):
    rows, meant = LISTS[kind]
    SAVERS[name](path := tmp_path / name, rows)
    assert shape(read_menus(path).menus) == shape(outline(meant))


@pytest.mark.parametrize(
    ("name", "text", "meant"),
    [
        ("typed.csv", FLAT, FLAT),
        ("typed.csv", "Tea, please.\nSoup, please.", "Tea, please.\nSoup, please."),
        ("typed.csv", f"message\n{FLAT}", FLAT),
        ("typed.csv", "Button, Phrase\nLamp, Turn the lamp off.", f"Lamp | {LAMP}"),
        ("excel.txt", f'Phrase\n"{TEA}"\n{LAMP}\n{BACK}', FLAT),
        ("excel.txt", f"Label;Message\nTea;{TEA}\nLamp;{LAMP}\nBack;{BACK}", LABELLED),
        ("nested.txt", f"Room\n\tLamp\t{LAMP}\n\tTea\t{TEA}", f"Room\n Lamp|{LAMP}\n Tea|{TEA}"),
        ("bullets.txt", f"•\t{TEA}\n2.\t{LAMP}\no\t{BACK}", FLAT),
        ("wiki.md", f"| Label | Message |\n|---|---|\n| Lamp | {LAMP} |", f"Lamp | {LAMP}"),
    ],
)
def test_text_is_parted_only_where_its_writer_meant(tmp_path, name, text, meant):
    (path := tmp_path / name).write_text(text, encoding="utf-8")
    assert shape(read_menus(path).menus) == shape(outline(meant))


def test_what_was_assumed_is_said(tmp_path):
    save_text(path := tmp_path / "list.csv", [["Wish", "Phrase", "Who"], ["Tea", TEA, "nurse"]])
    (warning,) = read_menus(path).warnings
    assert "“Wish” was read as labels, “Phrase” was read as messages, “Who” was skipped" in warning
    save_text(path, [["Mum"], ["Tea"], ["Soup"]])
    assert "no headings were found, so the list starts with “Mum”" in read_menus(path).warnings[0]


@pytest.mark.parametrize("suffix", [".txt", ".csv"])
@pytest.mark.parametrize(
    ("label", "words"), [("Phrases", ""), ("Topic", "Text"), ('"Tea, please"', ""), ("Message", "")]
)
def test_our_own_tiles_are_never_taken_for_headings(tmp_path, suffix, label, words):
    tiles = (Tile("first", label, words=words), Tile("second", "No"))
    menus = MenuSet("home", {"home": Menu("home", "Home", tiles)})
    write_menus(menus, path := tmp_path / f"ours{suffix}")
    assert shape(read_menus(path).menus) == shape(menus)


@pytest.mark.parametrize("name", ["book.xlsx", "table.docx"])
def test_bold_rows_are_headings(tmp_path, name):
    SAVERS[name](path := tmp_path / name, [["Mum"], ["Tea"], ["Soup"]], bold={0})
    assert read_menus(path).menus.messages() == ["Tea", "Soup"]
    SAVERS[name](path, [["Needs"], [TEA], [LAMP], ["Body"], [BACK]], bold={0, 3})
    assert shape(read_menus(path).menus) == shape(outline(GROUPED))


def test_sheets_become_menus_and_what_is_skipped_is_named(tmp_path):
    book = openpyxl.Workbook()
    sheets = {"Needs": [TEA, "#N/A", LAMP], "Body": [BACK, "Gone."], "Old": ["No."], "Notes": ["x"]}
    for title, texts in sheets.items():
        sheet = book.create_sheet(title)
        for text in texts:
            sheet.append([text])
    book["Old"].sheet_state = "hidden"
    book["Body"]["A2"].font = Font(strike=True)
    book.save(path := tmp_path / "book.xlsx")
    imported = read_menus(path)
    assert shape(imported.menus) == shape(outline(GROUPED))
    named = ("“Needs”, row 2", "“Body”, row 2", "“Old”", "“Notes”")
    assert all(name in warning for name, warning in zip(named, imported.warnings, strict=True))


def test_numbers_and_times_read_as_they_were_typed(tmp_path):
    save_workbook(path := tmp_path / "book.xlsx", [["label"], [7], [0.5], [datetime.time(9, 30)]])
    assert read_menus(path).menus.messages() == ["7", "0.5", "09:30"]


def test_a_documents_headings_lists_and_tables_nest(tmp_path):
    document = docx.Document()
    document.add_heading("Bed 4", 0)
    document.add_heading("Needs", 1)
    document.add_paragraph("Drink", "List Bullet")
    document.add_paragraph(f"Tea | {TEA}", "List Bullet 2")
    document.add_paragraph().add_run("Room").bold = True
    document.add_paragraph(f"{LAMP}\nShut the door.")
    document.add_heading("Body", 1)
    cells = document.add_table(2, 2)._cells
    for cell, text in zip(cells, ["Button", "Says", "Back", BACK], strict=True):
        cell.text = text
    document.save(path := tmp_path / "list.docx")
    meant = f"Needs\n Drink\n  Tea | {TEA}\n Room\n  {LAMP}\n  Shut the door.\nBody\n Back | {BACK}"
    imported = read_menus(path)
    assert shape(imported.menus) == shape(outline(meant))
    assert "“Bed 4” was taken as a title" in imported.warnings[0]


def test_a_document_reads_as_it_shows_with_its_changes_accepted(tmp_path):
    def run(text, style=""):
        return f'<w:r><w:rPr>{style}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'

    changed = f"{run('I do ')}<w:ins>{run('not ')}</w:ins><w:del>{run('so ')}</w:del>"
    unseen = run("ever ", "<w:strike/>") + run("secretly ", "<w:vanish/>")
    paragraph = f"<w:p>{changed}{unseen}<w:hyperlink>{run('want it.')}</w:hyperlink></w:p>"
    document = docx.Document()
    control = f"<w:sdt {nsdecls('w')}><w:sdtContent>{paragraph}</w:sdtContent></w:sdt>"
    document.element.body.insert(0, parse_xml(control))
    document.save(path := tmp_path / "list.docx")
    assert read_menus(path).menus.messages() == ["I do not want it."]


def test_content_counts_for_more_than_the_name(tmp_path):
    save_workbook(path := tmp_path / "book.csv", ONE)
    assert read_menus(path).menus.messages() == [TEA, LAMP, BACK]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("old.xls", b"\xd0\xcf\x11\xe0", r"save it .* as Excel \(.xlsx\)"),
        ("locked.docx", b"\xd0\xcf\x11\xe0", "locked with a password"),
        ("cut.xlsx", b"PK\x03\x04", "damaged, or Excel did not write it"),
        ("cut.docx", b"PK\x03\x04", "damaged, or Word did not write it"),
        ("wide.csv", b"a," * (limits.COLUMNS + 1), "over 100 columns"),
    ],
)
def test_what_cannot_be_read_says_what_to_do(tmp_path, name, content, message):
    (path := tmp_path / name).write_bytes(content)
    with pytest.raises(SpellerError, match=message):
        read_menus(path)


def test_office_files_past_the_limits_are_refused(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "big.docx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", " " * (limits.OFFICE_TEXT_MB * 10**6 + 1))
    with pytest.raises(SpellerError, match="over the limit of 20 MB"):
        read_menus(path)
    book = openpyxl.Workbook()
    for number in range(1, 130):
        book.active.cell(number, 16_000).font = Font(bold=True)
    book.save(path := tmp_path / "wide.xlsx")
    with pytest.raises(SpellerError, match="over 2,000,000 cells"):
        read_menus(path)


CELLS = ["", "", "Tea", TEA, "Phrase", "Topic", "Button", "Notes", "1", "label", "cue", "Yes"]


@given(rows=st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=6))
def test_any_table_speaks_only_its_own_cells_or_is_refused(tmp_path, rows):
    save_text(path := tmp_path / "any.csv", rows)
    try:
        messages = read_menus(path).menus.messages()
    except EXPECTED_ERRORS:
        messages = []
    assert set(messages) <= {cell for row in rows for cell in row}
