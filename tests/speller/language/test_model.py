from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speller.errors import SpellerError
from speller.language import bundled
from speller.language.alphabets import LANGUAGES
from speller.language.model import LanguageModel, UniformModel
from tests.benchmarks.language import bits, bits_a_character, on_held_out_sentences

general = cache(LanguageModel)
PHRASES = st.lists(st.sampled_from(["i", "want", "zorba", "tea", "now."]), min_size=1).map(" ".join)


def offered(model, text):
    return [word.text for word in model.predict(text).words]


@pytest.mark.parametrize("code", LANGUAGES)
@given(data=st.data())
def test_after_any_text_every_key_is_possible_and_the_shares_sum_to_one(code, data):
    model = general(code)
    prediction = model.predict(data.draw(st.text(model.symbols, max_size=200)))
    assert prediction.characters.min() > 0
    assert prediction.end > 0
    assert prediction.characters.sum() + prediction.end == pytest.approx(1)


@pytest.mark.parametrize(
    ("code", "text", "word"),
    [
        ("en", "thank ", "you"),
        ("de", "ich mö", "möchte"),
        ("fr", "merci b", "beaucoup"),
        ("es", "muchas ", "gracias"),
        ("nl", "dank je ", "wel"),
        ("ru", "большое ", "спасибо"),
    ],
)
def test_the_likeliest_word_comes_first(code, text, word):
    assert offered(general(code), text)[0] == word


@pytest.mark.parametrize("code", LANGUAGES)
def test_held_out_sentences_cost_under_half_of_no_prediction(code):
    even = np.log2(len(LANGUAGES[code].symbols) + 1)
    assert on_held_out_sentences(LANGUAGES[code]) < even / 2


@pytest.mark.parametrize("code", LANGUAGES)
def test_the_bundled_sentences_are_many_and_distinct(code):
    sentences = [" ".join(words) for words in bundled.everyday_sentences(code)]
    assert len(set(sentences)) == len(sentences) >= (3400 if code == "en" else 1000)


@pytest.mark.parametrize("text", ["", "i ", "can you he", "hello, ", "yes. ", "call zor"])
def test_a_word_is_as_likely_as_its_letters_and_a_space(text):
    model = LanguageModel("en", own_words=["Zorba"])
    words = model.predict(text).words
    assert words
    for word in words:
        whole = text[: text.rfind(" ") + 1] + word.text + " "
        shares = [
            model.predict(whole[:n]).characters[model.symbols.index(whole[n])]
            for n in range(len(text), len(whole))
        ]
        assert 0.95 * np.prod(shares) < word.probability <= np.prod(shares)


@pytest.mark.parametrize("name", ["oluwaseun", "siobhan", "krzysztof", "nguyen-o'hara"])
def test_an_unknown_name_can_be_spelled_and_is_cheaper_once_listed(name):
    unknown = bits(general("en"), f"call {name}")
    assert unknown < 1.5 * bits(UniformModel("en"), f"call {name}")
    assert bits(LanguageModel("en", own_words=[name]), f"call {name}") < unknown - 5


def test_a_listed_name_leads_to_its_surname():
    assert offered(LanguageModel("en", own_words=["Ines Okonkwo"]), "ring ines ")[0] == "okonkwo"


def test_names_are_shown_as_listed_but_plain_words_stay_plain():
    model = LanguageModel("en", own_words=["Zoë O’Brien", "Will", "John"])
    shown = model.present("will john and i see zoe's dad, mr o'brien? he will")
    assert shown == "Will John and I see Zoë's dad, mr O'Brien? He will"


def test_what_was_said_is_cheaper_the_next_time():
    model, sentence = LanguageModel("en"), "the marmalade is behind the piano"
    before = bits(model, sentence)
    model = LanguageModel("en", ["The marmalade is behind the piano."])
    assert bits(model, sentence) < before / 2


@settings(max_examples=15)
@given(st.text())
def test_any_text_can_be_learned(text):
    prediction = LanguageModel("en", [text], [text]).predict("")
    assert prediction.characters.sum() + prediction.end == pytest.approx(1)


def test_one_person_teaches_no_other():
    assert "zorblat" in offered(LanguageModel("en", ["zorblat"]), "zor")
    assert "zorblat" not in offered(LanguageModel("en"), "zor")


def test_swearing_is_offered_only_to_those_who_swear():
    assert "shit" not in offered(general("en"), "shi")
    assert "shit" in offered(LanguageModel("en", ["oh shit"]), "shi")


def test_a_likely_ending_is_offered_whole_and_is_as_likely_as_its_letters():
    model = LanguageModel("en", ["Pass me my glasses please."] * 12)
    ending = model.predict("pass me ").ending
    assert ending.text == "my glasses please"
    whole = "pass me my glasses please "
    place = model.symbols.index
    shares = [model.following(whole[:n]).characters[place(whole[n])] for n in range(8, len(whole))]
    assert ending.probability == pytest.approx(np.prod(shares), rel=0.05)
    assert general("en").predict("pass me ").ending is None


def test_the_words_of_a_question_are_offered_for_its_reply_unless_offensive():
    replying = general("en").replying_to("Shit, was it Xiomarq or Anna?")
    assert "xiomarq" in offered(replying, "x")
    assert "shit" not in offered(replying, "shi")
    assert "xiomarq" not in offered(general("en"), "x")


def test_an_unknown_language_is_refused_with_the_choices():
    with pytest.raises(SpellerError, match="en, de, fr"):
        LanguageModel("xx")


def test_real_messages_cost_under_two_bits_a_character(public_data):
    lines = (public_data / "text" / "sentences.txt").read_text(encoding="utf-8").splitlines()
    cost = bits_a_character(general("en"), lines[::5])
    assert cost < 2
