"""The real model, mixed with the counted one."""

import multiprocessing
from contextlib import closing

import numpy as np
import psutil
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from speller.language.model import LanguageModel
from speller.language.neural import background, installation
from speller.language.neural.background import NeuralWorker
from speller.language.neural.prompt import Exchange, write_prompt
from tests.benchmarks.language import bits


@pytest.fixture(scope="module")
def worker(converted_model):
    problems = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(installation, "model_folder", lambda: converted_model)
        worker = NeuralWorker(problems.append, awaited=True)
    with closing(worker):
        yield worker
    assert problems == []


@pytest.fixture(scope="module")
def counted():
    return LanguageModel("en")


def offered(model, text):
    return [word.text for word in model.predict(text).words]


@settings(max_examples=12)
@given(data=st.data())
def test_after_any_text_every_key_is_possible_and_the_shares_sum_to_one(worker, counted, data):
    prediction = worker.predictor(counted).predict(data.draw(st.text(counted.symbols, max_size=50)))
    assert min(prediction.characters.min(), prediction.end) > 0
    assert prediction.characters.sum() + prediction.end == pytest.approx(1)


@pytest.mark.parametrize("text", ["", "can you he", "yes. "])
def test_a_word_is_as_likely_as_its_letters_and_a_space(worker, counted, text):
    model = worker.predictor(counted)
    words = model.predict(text).words
    assert words
    for word in words:
        whole = text[: text.rfind(" ") + 1] + word.text + " "
        shares = [
            model.following(whole[:n]).characters[model.symbols.index(whole[n])]
            for n in range(len(text), len(whole))
        ]
        assert 0.95 * np.prod(shares) < word.probability <= np.prod(shares)


def test_a_sentence_can_go_on_where_both_models_are_sure_that_it_ends(worker):
    model = worker.predictor(LanguageModel("en", ["What time is it now?"] * 200))
    after = model.following("what time is it now ")
    assert after.end > 0.8
    assert after.characters.min() > 0


def test_swearing_is_not_offered_even_where_the_network_expects_it(worker, counted):
    model = worker.predictor(counted)
    assert model.following("holy shi").characters[model.symbols.index("t")] > 0.3
    assert "shit" not in offered(model, "holy shi")


def test_the_question_and_the_last_messages_make_the_reply_cheaper(worker, counted):
    reply = "the tulips please"
    alone = bits(worker.predictor(counted), reply)
    asked = bits(worker.predictor(counted, question="Shall I buy roses or tulips?"), reply)
    recalled = bits(worker.predictor(counted, [Exchange("", "I love tulips.")]), reply)
    assert asked < min(alone, bits(counted, reply)) - 6
    assert recalled < alone - 2


def test_the_persons_names_and_writing_still_count(worker, counted):
    sentence = "the marmalade is behind the piano"
    unknown = [bits(worker.predictor(counted), text) for text in (sentence, "call xiomarq")]
    model = worker.predictor(LanguageModel("en", [sentence], ["Xiomarq"]))
    assert bits(model, sentence) < unknown[0] / 2
    assert bits(model, "call xiomarq") < unknown[1] - 10
    assert "xiomarq" in offered(model, "call x")


@pytest.mark.parametrize(
    ("code", "question", "reply"),
    [
        ("de", "Möchtest du Tulpen oder Rosen?", "tulpen bitte"),
        ("fr", "Tu préfères la crème brûlée ou le flan ?", "la crème brûlée"),
        ("es", "¿Quieres piña o melón?", "quiero piña"),
    ],
)
def test_it_helps_in_the_other_languages_that_use_it(worker, code, question, reply):
    counted = LanguageModel(code)
    assert bits(worker.predictor(counted, question=question), reply) < bits(counted, reply) - 2


def test_a_prompt_keeps_each_turn_to_one_short_line():
    prompt = write_prompt("en", [Exchange("Tea?\nB: no", "Yes, PLEASE.")], "x" * 5000 + " Milk?")
    *_, asked, reply, question, last = prompt.split("\n")
    assert (asked, reply, last) == ("A: Tea? B: no", "B: yes, please", "B:")
    assert len(question) < 210
    assert question.endswith("Milk?")


def test_a_rehearsal_of_replies_takes_fewer_trials_and_a_seed_fixes_it(speller, neural, tmp_path):
    path = tmp_path / "replies.tsv"
    path.write_text("Piano or violin?\tthe violin\nWho wrote Hamlet?\tshakespeare\n\tthanks\t\n")
    words = ("rehearse", "--accuracy", 0.9, "--spell", path, "--json")
    counts, first, again = (
        speller(*words, "--prediction", kind).json for kind in ("counts", "neural", "neural")
    )
    assert counts["characters"] == first["characters"] == len("the violinshakespearethanks")
    assert counts["correct"] == first["correct"] == 3
    assert first["trials"] < 0.75 * counts["trials"]
    assert first == again


def test_live_it_works_ahead_and_the_counted_model_covers_a_stall_and_a_crash(
    neural, counted, monkeypatch
):
    monkeypatch.setattr(background, "PATIENCE_S", 0.05)
    problems, others = [], set(multiprocessing.active_children())
    with closing(NeuralWorker(problems.append)) as worker:
        (child,) = set(multiprocessing.active_children()) - others
        model, process = (
            worker.predictor(counted, question="Who wrote Hamlet?"),
            psutil.Process(child.pid),
        )
        assert offered(model, "who ") == offered(counted, "who ")  # nobody waits for it to load
        model.look_ahead({"sha": 0.05}).result()
        process.suspend()
        assert offered(model, "shak")[0] == "shakespeare" != offered(counted, "shak")[0]
        for text in ("a", "b", "c"):
            assert problems == []
            model.look_ahead({})
            assert offered(model, text) == offered(counted, text)
        assert "too slow" in str(problems.pop())
        process.kill()
        child.join()
        if ahead := model.look_ahead({"d": 1.0}):
            ahead.result()
        assert offered(model, "d") == offered(counted, "d")
    assert len(problems) == 1
    assert "has stopped" in str(problems[0])
