import pytest

from speller.language.model import LanguageModel, UniformModel
from speller.switches.keyboard import LONGEST_SENTENCE
from speller.switches.switch import Activity, Draft, Layout, Meaning, Role
from tests.speller.switches.patients import HELP, KEYBOARD, KINDS, Patient, grid

SENTENCES = ["i would like some tea", "is it raining", "thank you for coming", "my arm hurts"]
IN_EACH_LANGUAGE = {
    "en": "it's 4, isn't it?",
    "de": "grüß dich",
    "fr": "ça va, l'été",
    "es": "mañana sí",
    "nl": "één kopje",
    "ru": "ещё чаю",
}


def keys(text):
    return [f"key:{character}" for character in text]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("code", "sentence"), IN_EACH_LANGUAGE.items())
def test_each_language_has_its_keyboard(code, sentence, kind):
    patient = Patient(kind, language=code, model=UniformModel(code))
    assert patient.finish(sentence).text.lower() == sentence


def test_the_language_sets_the_labels_and_the_prediction():
    patient = Patient(language="ru")
    patient.press(KEYBOARD, *keys("спас"))
    assert {"Сказать", "На помощь", "спасибо"} <= {tile.label for tile in patient.view.tiles}


def test_the_reference_person_spells_exactly_and_prediction_halves_the_cost():
    predicted = Patient(accuracy=0.732).spell(*SENTENCES)
    plain = Patient(accuracy=0.732, model=UniformModel("en")).spell(*SENTENCES)
    assert predicted.correct == plain.correct == len(SENTENCES)
    assert predicted.trials < min(3.2 * predicted.characters, plain.trials / 2)


@pytest.mark.parametrize("by_hand", [False, True])
def test_a_long_sentence_can_be_deleted_far_back_and_ended_another_way(by_hand):
    first = "please tell my sister that i would like to see her on sunday"
    patient = Patient(accuracy=0.95)
    patient.type(first, up_to=first[:-3])
    if by_hand:
        patient.press(*["back"] * (len(patient.view.text) - len("please t")))
    assert patient.finish("please turn me over").text == "Please turn me over"


def test_passing_over_the_offered_words_does_no_harm():
    tally = Patient(accuracy=0.732).spell(*SENTENCES, takes_words=False)
    assert tally.correct == len(SENTENCES)


def test_any_name_can_be_spelled_and_a_listed_one_costs_less():
    unknown = Patient(accuracy=0.9).spell("call xiomarq")
    listed = Patient(accuracy=0.9, model=LanguageModel("en", (), ["Xiomarq"])).spell("call xiomarq")
    assert unknown.correct == listed.correct == 1
    assert listed.trials < unknown.trials


@pytest.mark.parametrize("kind", KINDS)
class TestEachSwitch:
    def test_keys_keep_their_places(self, kind):
        patient, layouts = Patient(kind), set()
        for key in (KEYBOARD, *keys("zq1 i.")):
            patient.press(key)
            words = (Role.WORD, Role.BLANK)
            layouts.add(tuple(tile.role in words or tile.key for tile in patient.view.tiles))
        assert len(layouts) == 1

    def test_typing_by_hand(self, kind):
        patient = Patient(kind)
        patient.press(KEYBOARD, *keys("i wz"), "back", *keys("an"), "word:want")
        assert patient.view.text == "i want "
        outcome = patient.press("key:?", "say")
        assert (outcome.meaning, outcome.text, outcome.tile) == (Meaning.MESSAGE, "I want?", None)
        assert (patient.view.layout, patient.switch.draft) == (Layout.MENU, Draft())

    def test_nothing_is_said_or_deleted_on_an_empty_keyboard(self, kind):
        patient = Patient(kind)
        assert patient.press(KEYBOARD, "key: ", "back", "say") is None
        assert (patient.view.layout, patient.view.text) == (Layout.KEYBOARD, "")

    def test_a_patient_deletes_what_they_no_longer_want(self, kind):
        patient = Patient(kind)
        patient.type("i am cold today", up_to="i am co")
        assert patient.finish("i need air").text == "I need air"

    def test_a_draft_survives_a_restart(self, kind):
        before = Patient(kind)
        before.type("my daughter is here", up_to="my daughter")
        after = Patient(kind, draft=before.switch.draft)
        assert after.view.text == before.view.text
        assert after.finish("my daughter is here").text == "My daughter is here"

    def test_a_draft_survives_standby(self, kind):
        patient = Patient(kind)
        patient.type("my daughter is here", up_to="my daughter")
        assert patient.idle(200).wrong == 0
        assert patient.switch.activity is Activity.STANDBY
        assert patient.switch.draft.text.startswith("my daught")
        assert patient.finish("my daughter is here").text == "My daughter is here"

    def test_a_draft_survives_a_call_for_help(self, kind):
        patient = Patient(kind)
        patient.type("my daughter is here", up_to="my daughter")
        assert patient.say(HELP).meaning is Meaning.CALL
        assert patient.view.text.startswith("my daught")

    def test_a_draft_waits_while_a_message_is_said(self, kind):
        patient = Patient(kind)
        patient.type("my daughter is here", up_to="my daughter")
        assert patient.say("1.1").text == "1.1"
        patient.press(KEYBOARD)
        assert patient.view.text.startswith("my daught")

    def test_a_draft_survives_new_menus_until_it_is_discarded(self, kind):
        patient = Patient(kind)
        patient.press(KEYBOARD, *keys("tea"))
        patient.switch.replace(grid(2, 2))
        assert patient.view.text == "tea"
        patient.switch.discard_draft()
        patient.press(KEYBOARD)
        assert patient.view.text == ""

    def test_a_draft_in_another_alphabet_is_cut_to_what_can_be_typed(self, kind):
        assert Patient(kind, draft=Draft("tea чаю", showing=True)).view.text == "tea"

    def test_the_longest_sentence_can_be_said_but_not_lengthened(self, kind):
        text = "a" * LONGEST_SENTENCE
        patient = Patient(kind, draft=Draft(text, showing=True), model=UniformModel("en"))
        patient.press("key:b")
        assert patient.finish(text).text.lower() == text


def test_an_ending_takes_its_first_words_place_and_is_typed_but_not_said():
    patient = Patient(model=LanguageModel("en", ["Pass me my glasses please."] * 12))
    patient.press(KEYBOARD, *(f"key:{symbol}" for symbol in "pass me "))
    words = [tile.label for tile in patient.view.tiles if tile.role is Role.WORD]
    assert words[0] == "my glasses please"
    assert "my" not in words
    assert patient.press("word:my glasses please") is None
    assert patient.view.text == "pass me my glasses please "


def test_who_wants_other_words_than_the_offered_ending_gets_them():
    model = LanguageModel("en", ["Pass me my glasses please."] * 12)
    wanted = ("pass me my glasses please", "pass me my glass", "pass me my book", "pass me")
    assert Patient(accuracy=0.9, model=model).spell(*wanted).correct == len(wanted)
