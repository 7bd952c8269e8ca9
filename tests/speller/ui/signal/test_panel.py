from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from drivers.people.grids import grid_montage
from drivers.people.person import perform_run
from drivers.people.simulated import SimulatedPerson
from drivers.recording import Kind, Montage, Pair, Recording
from speller.ui.signal.panel import SignalPanel
from speller.ui.theme import apply_theme, theme

RUN = perform_run(SimulatedPerson(), ["stroop", "rest", "graphic", "stroop"])


@pytest.fixture
def panel(qtbot):
    apply_theme("dark")
    panel = SignalPanel()
    qtbot.addWidget(panel)
    panel.set_tasks(["calculation", "stroop", "graphic"])
    panel.resize(900, 640)
    with qtbot.waitExposed(panel):
        panel.show()
    return panel


def samples(recording, rows):
    return replace(recording, times_s=recording.times_s[rows], values=recording.values[rows])


def words(panel):
    return " ".join(label.text() for label in panel.findChildren(QLabel) if label.isVisible())


def pixels_of(colour, widget):
    image = widget.grab().toImage()
    pixels = np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)[:, 2::-1]
    return int((np.abs(pixels - np.array(QColor(colour).getRgb()[:3])).max(axis=1) < 35).sum())


def rows_of(curve, pairs=16):
    return [each.reshape(pairs, -1)[:, :-1] for each in curve.getData()]


def test_it_draws_hundreds_of_frames_with_the_same_curves(panel):
    items = list(panel.plot.getPlotItem().items)
    for count in range(0, len(RUN.times_s), 4):
        panel.show_signal(samples(RUN, slice(count)))
        QApplication.processEvents()
    assert panel.plot.getPlotItem().items == items
    assert pixels_of(theme().bad, panel.plot) > 500
    assert pixels_of(theme().accent, panel.plot) > 500


def test_each_pair_has_its_own_row_in_real_units(panel):
    times_s = np.arange(600) / 10
    values = np.zeros((600, 2, 2))
    values[300:, 1] = (3.0, -1.0)
    panel.show_signal(
        Recording(Montage(Kind.HAEMOGLOBIN, (Pair(1, 1), Pair(4, 2))), times_s, values)
    )
    (_, hbo), (_, hbr) = rows_of(panel.plot.hbo, 2), rows_of(panel.plot.hbr, 2)
    assert panel.plot.names == ["S1-D1", "S4-D2"]
    assert "5 µmol/L a row" in words(panel)
    assert not hbo[0].any()
    assert hbo[1, [0, -1]] == pytest.approx([-1.3, -0.7])
    assert hbr[1, [0, -1]] == pytest.approx([-0.9, -1.1])


def test_the_pulse_is_smoothed_away_until_it_is_asked_for(panel, qtbot):
    def roughness():
        return np.abs(np.diff(rows_of(panel.plot.hbo)[1])).sum()

    panel.show_signal(RUN)
    smooth = roughness()
    qtbot.keyClick(panel.pulse, Qt.Key.Key_Space)
    assert roughness() > 2 * smooth


@pytest.mark.filterwarnings("error")
def test_gaps_and_missing_values_break_the_lines(panel):
    broken = samples(RUN, (RUN.times_s < 50) | (RUN.times_s > 60))
    broken.values[:, 2] = 0
    broken.values[-100:-50, 5] = np.nan
    panel.show_signal(broken)
    missing = np.isnan(rows_of(panel.plot.hbo)[1])
    assert missing[2].all()
    assert missing[0].sum() == 1 < missing[5].sum() < 20
    panel.show_signal(replace(RUN, times_s=RUN.times_s + 1, values=RUN.values * np.nan))
    assert pixels_of(theme().bad, panel.plot) == 0


def test_it_does_no_work_while_hidden_or_when_nothing_is_new(panel):
    draws = []
    panel.plot.hbo.sigPlotChanged.connect(draws.append)
    panel.show_signal(samples(RUN, slice(500)))
    panel.show_signal(samples(RUN, slice(500)))
    panel.hide()
    panel.show_signal(RUN)
    assert len(draws) == 1
    panel.show()
    assert rows_of(panel.plot.hbo)[0].min() < -59


def test_hundreds_of_pairs_scroll_by_key_and_wheel_in_a_narrow_dock(panel, qtbot):
    panel.resize(360, 640)
    QApplication.processEvents()
    run = perform_run(SimulatedPerson(montage=grid_montage(9, 21), rate_hz=10), [])
    panel.show_signal(run)
    QApplication.processEvents()
    assert panel.width() == 360
    assert 10 < len(panel.plot.names) <= 24
    qtbot.keyClick(panel.scroll_bar, Qt.Key.Key_End)
    assert panel.plot.names[-1] == run.montage.names[-1]
    assert "–348 of 348" in words(panel)
    QTest.wheelEvent(panel.windowHandle(), QPointF(150, 200), QPoint(0, 120))
    assert run.montage.names[-1] not in panel.plot.names
    panel.show_signal(RUN)
    assert panel.plot.names == list(RUN.montage.names)


def test_a_trial_is_shaded_where_it_happened_and_can_be_named_later(panel):
    def tint_at(ago_s):
        point = panel.plot.getPlotItem().vb.mapViewToScene(QPointF(-ago_s, 0))
        return panel.plot.grab().toImage().pixelColor(int(point.x()), 1)

    panel.show_signal(RUN)
    panel.add_trial(RUN.times_s[-1] - 30, 10, None)
    unnamed = tint_at(25)
    assert tint_at(31) == tint_at(19) == QColor(theme().surface) != unnamed
    panel.add_trial(RUN.times_s[-1] - 30, 10, "stroop")
    assert tint_at(25).red() > unnamed.red()
    assert tint_at(25).blue() < unnamed.blue()
    panel.show_signal(replace(RUN, times_s=RUN.times_s + 10))
    assert tint_at(25) == QColor(theme().surface) != tint_at(35)


def test_probabilities_are_marked_as_on_the_patients_screen(panel):
    panel.show_probabilities({"graphic": 0.7, "stroop": 0.2, "calculation": 0.05, "rest": 0.05})
    assert panel.bars.accessibleDescription() == (
        "● Calculate 5%, ▲ Colours 20%, ■ Shapes 70%, ○ Rest 5%"
    )
    _, stroop, graphic, _ = (pixels_of(colour, panel.bars) for colour in theme().tasks)
    assert graphic > 2 * stroop > 0
    panel.show_probabilities(None)
    assert "%" not in panel.bars.accessibleDescription()


def test_it_follows_the_theme_and_clears_to_a_hint(panel):
    panel.show_signal(RUN)
    apply_theme("light")
    assert pixels_of(theme().bad, panel.plot) > 500
    panel.clear()
    assert "Choose a source" in words(panel)
    assert not panel.plot.isVisible()


def test_light_that_cannot_be_converted_is_explained(panel):
    montage = Montage(Kind.INTENSITY, (Pair(1, 1, (1.0, 2.0)),))
    panel.show_signal(Recording(montage, RUN.times_s, RUN.values[:, :1]))
    assert "wavelengths" in words(panel)
