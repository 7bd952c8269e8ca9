import pytest

from speller.ui.patient.screen import PatientScreen
from speller.ui.patient.strokes import Text


@pytest.fixture
def screen(qtbot):
    widget = PatientScreen()
    qtbot.addWidget(widget)
    widget.resize(950, 620)
    widget.show()
    qtbot.waitExposed(widget)
    return widget


def drawn(screen, kind):
    return [stroke for stroke in screen.strokes if isinstance(stroke, kind)]


def words(screen):
    return [text.fitted()[0] for text in drawn(screen, Text)]


def places(screen):
    return {target.key: target.box for target in screen.targets}
