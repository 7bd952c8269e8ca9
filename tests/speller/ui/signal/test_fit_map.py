from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QLabel

from drivers.layouts.description import find_mapping, parse_description
from drivers.people.grids import OEG16, grid_montage
from drivers.people.person import perform_run
from drivers.people.simulated import SimulatedPerson
from drivers.quality import PairQuality
from drivers.recording import Kind, Montage, Pair
from speller.ui.signal.arrangement import arrange
from speller.ui.signal.fit_canvas import SIDES
from speller.ui.signal.fit_map import FitMap
from speller.ui.signal.grades import Grade, advice_lines, verdict
from speller.ui.theme import apply_theme
from tests.drivers.layouts.descriptions import lumo


@pytest.fixture
def fit(qtbot):
    apply_theme("dark")
    fit = FitMap()
    qtbot.addWidget(fit)
    fit.resize(900, 600)
    with qtbot.waitExposed(fit):
        fit.show()
    return fit


def run(montage=OEG16):
    return perform_run(SimulatedPerson(montage=montage, rate_hz=10), ["rest"])


def rate(qtbot, fit, recording):
    fit.show_signal(recording)
    qtbot.waitSignal(fit.rated, timeout=30_000).wait()


def words(fit):
    return " ".join(label.text() for label in fit.findChildren(QLabel))


def mark_of(fit, index):
    return QPoint(*map(round, fit.canvas.arrangement.marks_px[index]))


@pytest.mark.parametrize("montage", [OEG16, grid_montage(9, 21)], ids=["16", "348"])
def test_a_dark_pair_is_marked_and_named_until_it_is_mended(qtbot, fit, montage):
    broken = run(montage)
    broken.values[:, 2] = 0
    rate(qtbot, fit, broken)
    picture = fit.canvas.grab().toImage()
    colours = [picture.pixelColor(mark_of(fit, index)).name() for index in (2, 3)]
    assert colours == [Grade.POOR.colour, Grade.GOOD.colour]
    assert f"✖ {montage.names[2]}: Too little light" in words(fit)
    rate(qtbot, fit, replace(run(montage), times_s=broken.times_s + 1))
    assert "You can carry on" in words(fit)
    assert "Too little light" not in words(fit)


def test_a_pair_is_chosen_by_pointer_or_keys(qtbot, fit):
    rate(qtbot, fit, run())
    qtbot.mouseClick(fit.canvas, Qt.MouseButton.LeftButton, pos=mark_of(fit, 5))
    assert f"{OEG16.names[5]}: good (skin contact" in words(fit)
    qtbot.keyClick(fit.canvas, Qt.Key.Key_Right)
    assert fit.canvas.accessibleDescription().startswith(OEG16.names[6])


def test_nothing_from_before_a_break_or_a_loss_is_shown_as_live(qtbot, fit):
    recording = run()
    rate(qtbot, fit, recording)
    times_s = recording.times_s.copy()
    times_s[-20:] += 3
    resumed = replace(recording, times_s=times_s)
    rate(qtbot, fit, resumed)
    assert set(fit.canvas.grades) == {Grade.UNRATED}
    assert "Measuring" in words(fit)
    qtbot.waitUntil(lambda: fit.show_signal(resumed) or "No signal" in words(fit), timeout=30_000)
    assert not fit.canvas.grades


def test_advice_is_grouped_and_haemoglobin_is_not_promised_skin_contact():
    faint = [PairQuality(f"S{n}-D1", 0.3, ()) for n in range(1, 31)]
    (line,) = advice_lines(faint)
    assert "S8-D1 and 22 more: The pulse is faint" in line
    assert "cannot show skin contact" in verdict([PairQuality("S1-D1", None, ())])[1]


def test_a_grid_keeps_its_shape_and_so_does_a_curved_band():
    def bent(place):
        return 80 * np.sin(place[0] / 80), 80 * np.cos(place[0] / 80), place[1]

    pairs = (
        replace(p, source_mm=bent(p.source_mm), detector_mm=bent(p.detector_mm))
        for p in OEG16.pairs
    )
    for montage in (OEG16, replace(OEG16, pairs=tuple(pairs))):
        arrangement = arrange(montage, 900, 400)
        lengths_px = np.linalg.norm(np.diff(arrangement.ends_px, axis=1), axis=2)
        assert lengths_px.max() < 1.3 * lengths_px.min()
        assert arrangement.optodes_px["S1"][1] < arrangement.optodes_px["D1"][1]


@pytest.mark.parametrize("size_px", [(368, 300), (1300, 500)])
@pytest.mark.parametrize(
    "montage",
    [
        grid_montage(1, 2),
        grid_montage(9, 21),
        Montage(Kind.HAEMOGLOBIN, (Pair(1, 1),)),
        Montage(Kind.INTENSITY, tuple(Pair(n, n) for n in range(1, 349))),
        find_mapping(parse_description(lumo(range(1, 7)).xml())).montage,
    ],
    ids=lambda montage: len(montage.pairs),
)
def test_every_pair_has_a_place_of_its_own(montage, size_px):
    marks_px = arrange(montage, *size_px).marks_px
    apart_px = np.linalg.norm(marks_px[:, None] - marks_px, axis=2) + 99 * np.eye(len(marks_px))
    assert ((marks_px > 0) & (marks_px < size_px)).all()
    assert apart_px.min() > 8


@pytest.mark.parametrize(
    "place",
    [lambda x, y: (x, y, 0.0), lambda x, y: (x, (8100 - x**2 - y**2) ** 0.5, y)],
    ids=["a flat sketch", "round the forehead"],
)
def test_the_map_names_the_side_on_which_the_persons_left_is(fit, place):
    pairs = tuple(
        replace(p, source_mm=place(*p.source_mm[:2]), detector_mm=place(*p.detector_mm[:2]))
        for p in OEG16.pairs
    )
    fit.canvas.show_montage(montage := replace(OEG16, pairs=pairs))
    leftmost = montage.ends_mm[:, :, 0].mean(axis=1).argmin()
    on_the_right = fit.canvas.arrangement.marks_px[leftmost, 0] > fit.canvas.width() / 2
    assert SIDES[fit.canvas.viewpoint][int(on_the_right)] == "The person's left"
    fit.canvas.show_montage(Montage(Kind.INTENSITY, (Pair(1, 1), Pair(2, 1))))
    assert fit.canvas.viewpoint is None
