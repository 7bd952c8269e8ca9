import pytest

from speller.errors import SpellerError
from speller.rehearsal.stand_in import TileWish, wish_to_answer
from speller.switches.making import make_question
from speller.switches.switch import Layout, Meaning, Options, Role
from tests.speller.switches.patients import KINDS, Patient, classes_of

SIX = ("Head", "Neck", "Back", "Arm", "Leg", "Elsewhere")


def asked(answers=None, kind="pooled", most_trials=60, name_at_most=None, **person):
    patient = Patient(**person)
    patient.switch = patient.rehearsal.switch = make_question(
        "Does it hurt?",
        answers,
        patient.classes,
        Options(name_at_most=name_at_most),
        kind=kind,
        most_trials=most_trials,
        seed=0,
    )
    return patient


def test_the_screen_is_bare():
    view = asked().view
    assert (view.layout, view.path) == (Layout.QUESTION, ("Does it hurt?",))
    assert [tile.label for tile in view.tiles] == ["Yes", "No", "Call for help"]


@pytest.mark.parametrize("name_at_most", [None, 2])
@pytest.mark.parametrize(("tasks", "rest"), [(1, True), (2, False), (3, True), (4, True)])
@pytest.mark.parametrize("kind", KINDS)
def test_each_answer_comes_with_its_probability(kind, tasks, rest, name_at_most):
    patient = asked(SIX, kind, name_at_most=name_at_most, accuracy=0.95, tasks=tasks, rest=rest)
    for place, answer in enumerate(SIX):
        outcome, _ = patient.pursue(wish_to_answer(place))
        assert (outcome.meaning, outcome.text) == (Meaning.ANSWER, answer)
        assert outcome.question == "Does it hurt?"
        assert outcome.probability >= 0.99


@pytest.mark.parametrize("manner", ["rest", "stuck", "random"])
def test_someone_who_does_not_answer_gets_no_reliable_answer(manner):
    outcomes = asked(most_trials=20, accuracy=0.732).outcomes_of_idling(20 * 25, manner)
    assert [(each.meaning, each.text) for each in outcomes] == [(Meaning.NO_ANSWER, "")] * 25


def test_time_running_out_gives_no_guess():
    outcome, trials = asked(most_trials=3, accuracy=0.732).pursue(wish_to_answer(0))
    assert (outcome.meaning, outcome.probability, trials) == (Meaning.NO_ANSWER, None, 3)


def test_spoiled_trials_count_toward_the_time():
    question = make_question("?", None, classes_of(3), most_trials=2)
    assert question.step(None) is None
    assert question.step(None).meaning is Meaning.NO_ANSWER


def test_help_can_be_called_instead():
    outcome, _ = asked(accuracy=0.732).pursue(TileWish(("tile:added:help",)))
    assert outcome.meaning is Meaning.CALL


def test_an_answer_by_hand_has_no_probability():
    outcome = asked().press("answer:1")
    assert (outcome.text, outcome.probability) == ("No", None)


@pytest.mark.parametrize("tasks", [1, 3])
def test_by_ear_the_prompt_names_an_answer(tasks):
    view = asked(name_at_most=3, tasks=tasks).view
    assert view.tiles[0].role is Role.MESSAGE
    assert view.tiles[0].task not in (view.otherwise, view.tiles[1].task)


def test_yes_and_no_are_in_the_persons_language():
    view = make_question("?", None, classes_of(1), Options(language="de")).view
    assert [tile.label for tile in view.tiles[:2]] == ["Ja", "Nein"]


@pytest.mark.parametrize("answers", [(), ("Yes", " "), ("Tea", "tea "), (*SIX, "Foot")])
def test_unusable_answers_are_refused(answers):
    with pytest.raises(SpellerError, match="answers"):
        make_question("?", answers, classes_of(3))
