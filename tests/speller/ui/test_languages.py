from speller.menus.editing import keep_sentence
from speller.menus.starter import starter_menus
from speller.profiles.profile import create_profile, open_profile
from speller.profiles.settings import Settings
from speller.tasks.translations import translated
from speller.ui.operator.calibration import BY_EAR, _briefing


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
