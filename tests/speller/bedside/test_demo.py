import pytest

from drivers.recording import Origin
from speller.bedside.demo import recorded_demo
from speller.errors import SpellerError
from tests.speller.people import clear_person, runs_of


@pytest.mark.parametrize(("runs", "trials"), [(1, 26), (2, 40), (3, 80), (5, 120)])
def test_a_recorded_demo_keeps_its_last_trials_from_the_model(runs, trials):
    demo = recorded_demo(runs_of(clear_person(), runs, each=10))
    assert demo.model.card.score.trials == trials
    assert demo.source.person.origin is Origin.RECORDED


def test_a_task_that_the_last_runs_lack_is_named():
    person = clear_person()
    runs = [*runs_of(person, 1, each=6), *runs_of(person, 1, ("stroop", "rest"))]
    with pytest.raises(SpellerError, match="no trial of calculation, graphic"):
        recorded_demo(runs)
