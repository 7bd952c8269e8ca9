import pytest

from tests.speller.ui.operator.walk import Walk


@pytest.fixture
def walk(ward, monkeypatch):
    """Without the seconds that a new process costs: it trains in this one, and draws no plots."""
    monkeypatch.setattr("speller.models.training.run_apart", _run_here)
    monkeypatch.setattr("speller.ui.operator.plots.PlotsTab._draw", lambda tab: None)
    return Walk(ward)


def _run_here(work, *arguments, progress):
    return work(*arguments, progress=progress)
