import pytest


@pytest.fixture
def ward(tmp_path):
    (path := tmp_path / "ward.txt").write_text("Yes\nDrink\n  Tea | Tea, please.\n  Yes\n")
    return path


def test_check_counts_menus_and_lists_distinct_messages(speller, ward):
    found = speller("menu", "check", ward, "--json").json
    assert found == {"menus": 2, "messages": ["Yes", "Tea, please."], "warnings": []}


def test_convert_goes_round_all_the_formats(speller, ward):
    path = ward
    for name in ("a.csv", "b.obz", "c.obf", "d.txt"):
        assert speller("menu", "convert", path, path := ward.with_name(name)).code == 0
    assert path.read_text() == ward.read_text()


def test_an_ambiguous_file_is_read_once_its_encoding_is_named(speller, ward):
    ward.write_bytes(b"\xe0\xe1\n")
    assert "--encoding" in speller("menu", "check", ward).err
    named = speller("menu", "check", ward, "--encoding", "cp1251", "--json")
    assert named.json["messages"] == ["аб"]


@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        ("gone.txt", "out.csv", "gone.txt: there is no such file"),
        ("ward.txt", "out.docx", "out.docx is not named as a menu file"),
        ("ward.txt", "gone/out.csv", "out.csv: there is no such file"),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(speller, ward, source, target, message):
    finished = speller("menu", "convert", ward.parent / source, ward.parent / target)
    assert (finished.code, finished.out, finished.err.count("\n")) == (2, "", 1)
    assert message in finished.err
    assert [path for path in ward.parent.iterdir() if path.is_file()] == [ward]


@pytest.mark.parametrize("text", [r"{\rtf1\ansi Drink}", "<!DOCTYPE html>\n<p>", '{"buttons": []}'])
def test_a_document_named_as_text_is_not_read_as_messages(speller, tmp_path, text):
    (path := tmp_path / "ward.txt").write_text(text)
    finished = speller("menu", "check", path)
    assert finished.code == 2
    assert "plain text" in finished.err


def test_a_path_may_be_written_with_arrows(speller, tmp_path):
    (path := tmp_path / "ward.csv").write_text("menu,label\nA -> B,Tea\nA > B,Milk\n")
    assert speller("menu", "check", path, "--json").json["menus"] == 3
