import pytest
from hypothesis import given
from hypothesis import strategies as st

from speller.language.alphabets import LANGUAGES
from speller.language.text import normalise, present, split_sentences


@pytest.mark.parametrize(
    ("code", "text", "typed"),
    [
        ("en", "  It’s  Zoë’s\tcafé ", "it's zoe's cafe"),
        ("de", "GRU\u0308SSE, Straße", "grüsse, straße"),
        ("fr", "Œuf à Noël", "œuf à noël"),
        ("es", "¿Mañana?", "mañana?"),
        ("nl", "Ĳs", "ijs"),
        ("ru", "Ещё ЧАЙ 🙂", "ещё чай"),
    ],
)
def test_text_becomes_what_the_keys_can_type(code, text, typed):
    assert normalise(text, code) == typed


@given(st.text(), st.sampled_from(list(LANGUAGES)))
def test_any_text_becomes_typable_and_then_stays_as_it_is(text, code):
    typed = normalise(text, code)
    assert set(typed) <= set(LANGUAGES[code].symbols)
    assert normalise(typed, code) == typed


def test_sentences_end_at_stops_and_lines():
    sentences = split_sentences("Well, hello!! 'Tea?'\n- No... thanks", "en")
    assert sentences == [["well", "hello"], ["tea"], ["no"], ["thanks"]]


def test_addresses_and_endless_words_are_not_learned():
    text = f"see https://example.org/a (www.example.org) or a@example.org {'x' * 41} soon"
    assert split_sentences(text, "en") == [["see", "or", "soon"]]


def test_capitals_are_put_back():
    assert present("yes. i'm free on monday ", "en") == "Yes. I'm free on Monday"
    assert present("да! спасибо", "ru") == "Да! Спасибо"


@given(st.text(LANGUAGES["de"].symbols))
def test_showing_changes_no_word(text):
    assert present(text, "de").lower() == text.strip()
