import re

import pytest
from pypdf import PdfReader

from speller.menus.editing import keep_sentence
from speller.menus.starter import starter_menus
from speller.profiles.profile import create_profile, open_profile
from speller.profiles.settings import Settings
from speller.tasks.translations import translated
from speller.ui.editor.paper import _INSTRUCTIONS
from speller.ui.operator.calibration import BY_EAR, _briefing
from speller.ui.retranslation import use_language
from tests.speller.ui.ward import until


def test_the_caregivers_language_is_their_own_and_changes_at_once(ward):
    bedside = ward.window.open_person(create_profile("Bed 4")).bedside
    ward.click("Settings")
    ward.pick("Caregiver's language", "Русский")
    ward.reads("Экран помощника")
    ward.reads("Калибровка ещё не проведена.")
    for page, words in (("Меню", "сразу сохраняется"), ("История", "Пока ничего не сказано")):
        ward.click(page)
        ward.reads(words)
    ward.click("Разговор")
    ward.click_tile("Call for help")
    ward.reads("Bed 4 зовёт на помощь.")
    ward.click("Ответить на вызов")
    assert ward.bedside is bedside
    assert not bedside.speaker.ringing
    ward.click("Люди")
    ward.reads("Люди на этом компьютере")
    saved = open_profile("Bed 4").settings
    assert (saved.language, saved.caregiver_language) == ("en", "ru")
    ward.window.open_person(create_profile("Bett 5", "de"))
    ward.reads("This person is not calibrated yet.")


def test_another_language_offers_its_starter_menus_and_keeps_the_edits(ward):
    profile = create_profile("Bed 4")
    edited = keep_sentence(starter_menus(), "More tea, Anna.")
    profile.menus.save(edited, "Kept a sentence")
    ward.window.open_person(profile)
    ward.click("Settings")
    ward.pick("Language", "Français")
    ward.click("Cancel")
    assert profile.menus.load() == edited
    ward.pick("Language", "Deutsch")
    ward.click("Use them")
    messages = set(profile.menus.load().messages())
    assert messages == {*starter_menus("de").messages(), "More tea, Anna."}


def test_the_calibration_script_is_in_the_patients_language():
    assert not any(
        letter.isascii() and letter.isalpha() for letter in _briefing(Settings("A", "ru"))
    )
    assert translated(BY_EAR, "ru") != BY_EAR


def test_the_editor_can_still_undo_after_a_change_of_language(ward):
    ward.window.open_person(profile := create_profile("Bed 4"))
    ward.workspace.page("Menus").keep("More tea.")
    ward.click("Settings")
    ward.pick("Caregiver's language", "Deutsch")
    ward.click("Menüs")
    ward.click("Rückgängig")
    assert profile.menus.load() == ward.bedside.switchboard.menus == starter_menus()


def test_the_signal_panel_follows_the_caregivers_language(talking):
    talking.click("Signal")
    talking.reads("Last trial")
    talking.click("Settings")
    talking.pick("Caregiver's language", "Русский")
    talking.click("Разговор")
    talking.reads("мкмоль/л на строку")
    assert "Last trial" not in talking.text()
    bars = talking.control("Вероятности последней попытки")
    assert not re.search("[a-z]", bars.accessibleDescription())


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.txt", "Да\n" * 20_001, "a.txt: клеток больше предела (20\xa0000)."),
        ("a.csv", "label,priority\nДа,x", "a.csv, строка 2: «x» не является приоритетом."),
        ("a.obf", "{", "a.obf, строка 1: это не файл Open Board"),
    ],
    ids=["limit", "line", "board"],
)
def test_a_refused_import_is_explained_in_that_language(ward, tmp_path, name, content, words):
    (tmp_path / name).write_text(content, encoding="utf-8")
    in_russian(ward).transfers.import_file(tmp_path / name)
    ward.reads(words)


def test_what_an_import_assumed_is_told_in_that_language(ward, tmp_path):
    rows = "Надпись,Фраза,Заметки\nВода,Дайте воды.,утром\nЧай,Дайте чаю.,днём"
    (path := tmp_path / "a.csv").write_text(rows, encoding="utf-8")
    in_russian(ward).transfers.import_file(path)
    told = until(lambda: getattr(ward.front, "skipped", None)).toPlainText()
    assert "содержит надписи" in told
    assert not re.search(r"\b(was|the|line)\b", told.replace(str(path), ""))


def test_a_refused_backup_is_explained_in_that_language(ward, tmp_path):
    (path := tmp_path / "a.speller").write_text("No backup")
    use_language("ru")
    ward.window.leave()
    ward.window.people.restore_from(path)
    ward.reads("(файл повреждён, обрезан или это не копия)")


def in_russian(ward):
    (profile := create_profile("Bed 4")).change(caregiver_language="ru")
    ward.window.open_person(profile).show_page("Menus")
    return ward.workspace.page("Menus")


def test_imported_menus_and_the_paper_board_take_the_patients_language(ward, tmp_path):
    (path := tmp_path / "a.txt").write_text("Ja\nNein", encoding="utf-8")
    ward.window.open_person(create_profile("Bett 4", "de")).show_page("Menus")
    editor = ward.workspace.page("Menus")
    editor.transfers.import_file(path)
    ward.click("Replace all menus")
    assert editor.menus.menus[editor.menus.home].name == "Start"
    editor.transfers.save_pdf(tmp_path / "board.pdf")
    ward.reads("pages as board.pdf")
    page = PdfReader(tmp_path / "board.pdf").pages[0].extract_text().replace("\t", " ")
    assert translated(_INSTRUCTIONS, "de")[:30] in page
    assert _INSTRUCTIONS[:30] in page  # for the caregiver
