import pytest

from tests.speller.ui.operator.walk import Walk


@pytest.fixture
def walk(ward):
    return Walk(ward)
