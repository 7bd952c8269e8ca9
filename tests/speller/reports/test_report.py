import io
from base64 import b64decode
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.image import imread
from scipy.spatial.distance import pdist
from scipy.stats import pointbiserialr

from decoding.scoring import Result, score_trials
from drivers.people.grids import OEG16
from drivers.people.head import midpoints_mm
from speller.models.examples import Examples
from speller.reports import tables
from speller.reports.drawing import Palette
from speller.reports.findings import Findings
from speller.reports.plots import PLOTS, draw_plots
from speller.reports.rendering import write_report
from speller.reports.responses import accuracy_in_trial, r_values, responses
from speller.reports.signal_plots import measured_places
from speller.sessions.timing import Timing
from tests.decoding.published.made_up import made_up_trials

AWKWARD = (r"$\nosuch{$", "<script>&{{7*7}}", "_計算 حساب", "rest")


def findings_of(classes=("sums", "colours", "rest"), pairs=16, right=0.8, **options):
    """Held-out probabilities that are right for about that share of the trials."""
    trials, made_up = made_up_trials(classes=len(classes), pairs=pairs, **options)
    labels = tuple(classes[-1 - int(name[-1])] for name in made_up)
    examples = Examples(tuple(trials), labels, classes, OEG16.names[:pairs], Timing(), 0)
    names, truth = np.unique(labels, return_inverse=True)
    decoded = (truth + (np.random.default_rng(0).random(len(truth)) > right)) % len(names)
    held_out = np.where(np.eye(len(names))[decoded], right, (1 - right) / (len(names) - 1))
    score = score_trials("default", names, labels, held_out, "3 folds of whole runs")
    return Findings(examples, (Result(score, held_out),), OEG16, simulated=True)


def words_in(svg):
    return [each.text for each in ElementTree.fromstring(svg).findall(".//{*}text")]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.mark.filterwarnings("error")
def test_the_page_stands_alone_and_keeps_users_words_as_words(tmp_path):
    write_report(tmp_path / "report.html", findings_of(AWKWARD), sources=["<b>run</b>.snirf"])
    page = Page(tmp_path / "report.html")
    assert not page.tags & {"script", "b", "link"}
    for words in (*AWKWARD, "<b>run</b>.snirf", "simulated", "3 folds of whole runs", " min"):
        assert words in page.text
    images = [b64decode(link.removeprefix("data:image/svg+xml;base64,")) for link in page.links]
    drawn = dict(zip(PLOTS, map(words_in, images), strict=True))
    for name in ("confusion", "responses", "map"):
        assert set(AWKWARD) <= set(drawn[name])


@pytest.mark.filterwarnings("error")
def test_one_pair_without_a_place_is_drawn_in_the_windows_colours():
    findings, steps = replace(findings_of(("sums", "rest"), pairs=1), montage=None), []
    plots = draw_plots(
        findings, Palette(surface="#1d242d"), dpi=60, progress=lambda *at: steps.append(at)
    )
    assert steps == [(done, len(PLOTS)) for done in range(len(PLOTS) + 1)]
    for plot in plots:
        pixels = imread(io.BytesIO(plot.image))
        assert pixels[0, 0, :3] == pytest.approx(to_rgb("#1d242d"))
        assert pixels.std(axis=(0, 1)).max() > 0.02
    assert "for want of positions" in plots[list(PLOTS).index("map")].caption


def test_the_confusion_matrix_is_in_the_persons_order():
    findings = findings_of()
    counts = np.zeros((3, 3), dtype=int)
    np.add.at(counts, (findings.truth, findings.held_out.argmax(axis=1)), 1)
    (plot,) = draw_plots(findings, image_format="svg", names=["confusion"])
    words = words_in(plot.image)
    assert words[:3] == ["sums", "colours", "rest"]
    assert [each for each in words if each[0] == "("] == [f"({n})" for n in counts.ravel()]
    assert counts.trace() / counts.sum() == pytest.approx(findings.score.accuracy)


def test_r_values_agree_with_scipy_and_skip_blanked_pairs():
    findings = findings_of(pairs=3)
    epochs = responses(findings.examples)
    epochs.values[:5, 1] = epochs.values[:, 2] = np.nan
    r, late = r_values(epochs, findings.truth), epochs.between(6).values.mean(axis=-1)
    assert r[1, 1, 0] == pytest.approx(pointbiserialr(findings.truth[5:] == 1, late[5:, 1, 0])[0])
    assert np.isnan(r[:, 2]).all()


def test_accuracy_rises_from_chance_within_the_trial():
    examples = findings_of(pairs=4).examples
    ends_s, accuracies = accuracy_in_trial(examples, responses(examples))
    assert ends_s.tolist() == list(range(13))
    assert accuracies[0] < 0.55 < 0.9 < accuracies[-1]


def test_the_map_keeps_the_montages_shape_and_the_examples_order():
    places = measured_places(OEG16, OEG16.names[::-1])
    assert pdist(places) == pytest.approx(pdist(midpoints_mm(OEG16)[::-1]))
    assert places[0, 0] > places[-1, 0]
    unplaced = replace(OEG16, pairs=tuple(replace(each, source_mm=None) for each in OEG16.pairs))
    assert measured_places(unplaced, OEG16.names) is None


def test_a_better_decoder_takes_fewer_minutes_and_chance_gets_no_estimate():
    def minutes(right):
        return tables.pace_cells(findings_of(pairs=1, right=right).score, 16)

    quick, slow = ([float(cell.split()[0]) for cell in minutes(right)] for right in (0.95, 0.75))
    assert quick[0] < quick[1] < slow[1]
    assert minutes(0.34) == ("–", "–")
