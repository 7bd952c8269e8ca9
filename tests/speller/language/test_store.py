import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from speller.errors import EXPECTED_ERRORS, SpellerError
from speller.language.model import LanguageModel
from speller.language.store import MOST_CHARACTERS, MOST_WORDS, OwnLanguage, split_entries

LETTER = "Liebe Käthe,\nschöne Grüße aus München. Ich möchte für immer hier bleiben."


@pytest.fixture
def own(tmp_path):
    return OwnLanguage(tmp_path)


def test_the_stored_format(own, tmp_path):
    own.set_words([" Zoë  Adams ", "", "bruno", "Bruno"])
    own.add_writing("diary.txt", "A fine day.")
    assert json.loads((tmp_path / "language.json").read_bytes()) == {
        "version": 1,
        "words": ["Zoë Adams", "Bruno"],
        "writings": {"diary.txt": "A fine day."},
    }


def test_adding_says_what_is_new(own):
    own.add_words(["Anna"])
    assert own.add_words(["Anna", "Ben"]) == ["Ben"]


def test_lists_are_read_as_people_write_them():
    text = '- Anna, Ben;;\n\n2. "Dr. Rao"\tSt Ives\n---'
    assert split_entries(text) == ["Anna", "Ben", "Dr. Rao", "St Ives"]


@given(st.lists(st.text(max_size=20)))
def test_any_list_reads_back_the_same_when_saved_again(own, entries):
    own.set_words(entries)
    words = own.words()
    own.set_words(words)
    assert own.words() == words


@pytest.mark.parametrize("entries", [["x" * 61], [f"w{n}" for n in range(MOST_WORDS)]])
def test_a_refused_list_changes_nothing(own, entries):
    own.set_words(["Anna"])
    with pytest.raises(SpellerError):
        own.add_words(entries)
    assert own.words() == ("Anna",)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_writing_is_read_however_it_was_saved(own, tmp_path, encoding):
    path = tmp_path / "letter.txt"
    path.write_bytes(LETTER.replace("\n", "\r\n").encode(encoding))
    own.import_writing(path)
    assert own.writings() == {"letter.txt": LETTER}


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "no words"),
        (b"{\\rtf1 hello}", "not plain text"),
        (b"<!DOCTYPE html><p>hello", "not plain text"),
        (b"PK\x03\x04\x14\x00\x06\x00word/document.xml", "not a text file"),
        (b"a" * (MOST_CHARACTERS + 1), "there is room for"),
        (b"a" * 1_000_001, "over the limit"),
    ],
    ids=["empty", "rtf", "html", "docx", "long", "huge"],
)
def test_other_files_are_refused_with_the_reason(own, tmp_path, content, reason):
    path = tmp_path / "letter.txt"
    path.write_bytes(content)
    with pytest.raises(EXPECTED_ERRORS, match=reason):
        own.import_writing(path)
    assert own.writings() == {}


def test_a_text_is_kept_once_and_never_replaces_another(own):
    names = [own.add_writing("a.txt", text) for text in ("one", "two", "one")]
    assert names == ["a.txt", "a.txt (2)", "a.txt"]
    assert own.sentences() == ["one", "two"]


def test_wrapped_lines_are_joined(own):
    line = "We walked along the river for most of the afternoon and then"
    own.add_writing("mail.txt", f"{line}\nwent home\ntea\ncake")
    assert own.sentences() == [f"{line} went home\ntea\ncake"]


def test_writing_teaches_the_keyboard_until_it_is_removed(own):
    def offered():
        model = LanguageModel("en", own.sentences(), own.words())
        return [word.text for word in model.predict("we sailed to ").words]

    own.add_writing("log.txt", "We sailed to Tobermory.")
    assert "tobermory" in offered()
    own.remove_writing("log.txt")
    assert "tobermory" not in offered()


@pytest.mark.parametrize("content", ["{", '{"version": 2}', '{"version": 1, "words": 3}'])
def test_a_damaged_or_newer_file_is_left_alone(own, tmp_path, content):
    (tmp_path / "language.json").write_text(content)
    with pytest.raises(SpellerError, match="untouched"):
        own.set_words(["Anna"])
    assert (tmp_path / "language.json").read_text() == content
