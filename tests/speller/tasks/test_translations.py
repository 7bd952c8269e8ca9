import ast
import re
from functools import cache
from string import Formatter

import pytest

from assets import ASSETS
from speller.errors import _ADVICE
from speller.language.alphabets import LANGUAGES
from speller.profiles.history import Route
from speller.switches.switch import SURENESS
from speller.tasks.catalogue import TASKS, task_named
from speller.tasks.translations import (
    CAREGIVER,
    PATIENT,
    catalogue,
    tr,
    tr_count,
    tr_fault,
    use_caregivers_language,
)

ROOT = ASSETS.parent
OTHERS = [code for code in LANGUAGES if code != "en"]
FUNCTIONS = {PATIENT: {"translated"}, CAREGIVER: {"tr", "tr_noop", "tr_count"}}
CAREGIVERS_PAGES = (
    "speller/ui/caregiver/*.py",
    "speller/ui/editor/*.py",
    "speller/ui/talk/*.py",
    "speller/ui/signal/panel.py",
    "speller/ui/signal/bars.py",
    "speller/ui/signal/plot.py",
)
FAULTS = (
    "speller/ui/status.py",
    "speller/bedside/announcer.py",
    "speller/bedside/bedside.py",
    "speller/bedside/learner.py",
    "speller/bedside/loop.py",
    "speller/bedside/prediction.py",
    "speller/bedside/readiness.py",
    "speller/bedside/sensor.py",
    "speller/bedside/switchboard.py",
    "speller/autostart.py",
    "speller/ui/resumption.py",
    "speller/voice/outputs.py",
    "speller/voice/problems.py",
    "drivers/lsl/connection.py",
    "drivers/lsl/segments.py",
)
REFUSALS = (  # of the files that caregivers bring
    "speller/menus/**/*.py",
    "speller/language/store.py",
    "speller/profiles/backup.py",
    "speller/switches/question.py",
    "fileio/text_files.py",
)


@pytest.fixture
def russian():
    use_caregivers_language("ru")
    yield
    use_caregivers_language("en")


@cache
def tree_of(path):
    return ast.parse(path.read_text(encoding="utf-8"))


def entries(domain, language):
    """Each one's translated forms, by its English."""
    return {
        entry.id[0] if entry.pluralizable else entry.id: (
            entry.string if entry.pluralizable else (entry.string,)
        )
        for entry in catalogue(domain, language)
        if entry.id and not entry.fuzzy
    }


def called(node):
    return getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""


@cache
def marked(domain):
    nodes = (node for path in ROOT.glob("speller/**/*.py") for node in ast.walk(tree_of(path)))
    firsts = (node.args[0] for node in nodes if called(node) in FUNCTIONS[domain])
    return {first.value for first in firsts if isinstance(first, ast.Constant)}


def unmarked(node):
    """The texts that are neither docstrings nor marked, with 7 for whatever is filled in."""
    if isinstance(node, ast.JoinedStr):
        yield "".join(part.value if isinstance(part, ast.Constant) else "7" for part in node.values)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif not (
        called(node) in FUNCTIONS[PATIENT] | FUNCTIONS[CAREGIVER]
        or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant))
    ):
        for child in ast.iter_child_nodes(node):
            yield from unmarked(child)


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


@pytest.mark.parametrize("domain", [PATIENT, CAREGIVER])
@pytest.mark.parametrize("language", OTHERS)
def test_nothing_is_missing_and_placeholders_match(domain, language):
    found = entries(domain, language)
    wanted = marked(domain).union(*(entries(domain, other) for other in OTHERS))
    assert marked(domain)
    assert wanted - found.keys() == set()
    for english, forms in found.items():
        assert len(forms) in (1, catalogue(domain, language).num_plurals)
        assert all(form and placeholders(form) == placeholders(english) for form in forms), english


def test_names_that_are_looked_up_as_they_come_are_there():
    names = {*_ADVICE.values(), *(s.name for s in SURENESS), *(r.capitalize() for r in Route)}
    assert names <= entries(CAREGIVER, "de").keys()


def test_no_words_on_a_caregivers_page_escape_translation():
    paths = [path for pattern in CAREGIVERS_PAGES for path in ROOT.glob(pattern)]
    texts = {text for path in paths for text in unmarked(tree_of(path))}
    wordy = {text for text in texts if re.search(r"[A-Za-z],? [a-z]{2}", text)}
    assert wordy - entries(PATIENT, "de").keys() == set()


@pytest.mark.parametrize("name", FAULTS)
def test_every_fault_is_translated(name, russian):
    faults = [
        text for text in unmarked(tree_of(ROOT / name)) if re.match(r"[A-Z●✕▲]\w* \w+ ", text)
    ]
    assert faults
    assert [
        text for text in faults if re.search(r"\b[Tt]he\b|\bis\b|\bnot\b", tr_fault(text))
    ] == []


@pytest.mark.parametrize("pattern", REFUSALS)
def test_every_whole_sentence_about_a_file_is_translated(pattern, russian):
    texts = [text for path in ROOT.glob(pattern) for text in unmarked(tree_of(path))]
    sentences = [text for text in texts if re.fullmatch(r"[A-Z7“].* [a-z]+ .*\.", text)]
    assert sentences
    english = r"\b(the|is|not|was|were|has|it|or)\b"
    assert [text for text in sentences if re.search(english, tr_fault(text))] == []


def test_the_parts_of_a_fault_are_translated_but_never_what_it_quotes(russian):
    fault = "Pictures were left out that are damaged (1,200): “damaged”, “Saved.” and others."
    assert tr_fault(fault) == (
        "Пропущены картинки: файл повреждён (1\xa0200): “damaged”, “Saved.” и другие."
    )
    assert tr_fault(endless := "Odd. " * 5000) == endless


def test_a_fault_keeps_its_names_and_the_sentences_that_are_unknown(russian):
    fault = "Odd. A trial was lost. Piper failed to speak. “Back” carries text, not a signal."
    assert tr_fault(fault + " Choose another stream.") == (
        "Odd. Одна попытка потеряна. Piper: не удалось произнести. "
        "«Back» передаёт текст, а не сигнал. Выберите другой поток."
    )


def test_numbers_take_the_languages_plurals_and_separators(russian):
    counts = [tr_count("{count:,} entry", "{count:,} entries", count) for count in (21, 3, 1000)]
    assert counts == ["21 запись", "3 записи", "1\xa0000 записей"]
    use_caregivers_language("en")
    assert tr("{count:,} in the list.", count=1000) == "1,000 in the list."


def test_every_task_is_translated():
    for task in TASKS.values():
        russian = task_named(task.name, "ru")
        assert not russian.title.isascii()
        assert not russian.instruction.isascii()


def test_an_operators_task_keeps_its_name_and_an_unknown_language_gets_english():
    assert task_named("colours", "de").title == "Colours"
    assert task_named("stroop", "xx") == TASKS["stroop"]
