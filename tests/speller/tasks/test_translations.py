from speller.language.alphabets import LANGUAGES
from speller.tasks.catalogue import TASKS, task_named
from speller.tasks.translations import phrases


def test_every_phrase_is_there_in_every_language():
    for row in phrases().values():
        assert row.keys() == LANGUAGES.keys()
        assert all(row.values())


def test_every_task_is_translated():
    for task in TASKS.values():
        russian = task_named(task.name, "ru")
        assert not russian.title.isascii()
        assert not russian.instruction.isascii()


def test_an_operators_task_keeps_its_name_and_an_unknown_language_gets_english():
    assert task_named("colours", "de").title == "Colours"
    assert task_named("stroop", "xx") == TASKS["stroop"]
