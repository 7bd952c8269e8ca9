from dataclasses import replace

import mne
import numpy as np
import pytest
from mne.preprocessing.nirs import beer_lambert_law, optical_density

from drivers.beer_lambert import to_haemoglobin, to_intensity, to_optical_density
from drivers.errors import DriverError
from drivers.files.reading import read_recording
from drivers.people.grids import OEG16
from drivers.recording import Kind, Montage, Pair
from tests.drivers.files.samples import DETECTORS_MM, light, write_fields

HAEMOGLOBIN = np.random.default_rng(0).normal(size=(40, 16, 2))


def worst_difference_from_mne(path):
    """As a share of each column's largest change."""
    recording = read_recording(path)
    ours = to_haemoglobin(recording.montage, recording.values)
    raw = mne.io.read_raw_snirf(path, preload=True, verbose="error")
    names = [
        f"{name.replace('-', '_')} {part}"
        for name in recording.montage.names
        for part in ("hbo", "hbr")
    ]
    theirs = 1e6 * beer_lambert_law(optical_density(raw), ppf=6).get_data(names).T
    ours, theirs = (it - it.mean(axis=0) for it in (ours.reshape(theirs.shape), theirs))
    return (np.abs(ours - theirs).max(axis=0) / np.abs(theirs).max(axis=0)).max()


@pytest.mark.parametrize("wavelengths_nm", [(760, 850), (770, 840), (695, 830), (735, 851)])
def test_it_is_within_a_hundredth_of_mne(tmp_path, wavelengths_nm):
    changes = {
        "probe/wavelengths": np.array(wavelengths_nm, float),
        "probe/detectorPos3D": DETECTORS_MM * [[1.2], [0.3]],
        "data1/dataTimeSeries": light() + np.random.default_rng(0).uniform(0, 0.1, (50, 4)),
        "metaDataTags/SubjectID": "anonymous",
        "metaDataTags/MeasurementDate": "2024-01-01",
        "metaDataTags/MeasurementTime": "10:00:00Z",
    }
    assert worst_difference_from_mne(write_fields(tmp_path / "a.snirf", changes)) < 0.01


def test_so_it_is_on_a_real_run(public_data):
    assert worst_difference_from_mne(public_data / "imagery/person7/run1.snirf") < 0.01


def test_every_kind_leads_to_the_same_haemoglobin():
    intensity = to_intensity(OEG16, HAEMOGLOBIN)
    density = to_optical_density(replace(OEG16, kind=Kind.HAEMOGLOBIN), HAEMOGLOBIN)
    for kind, values in zip(Kind, (intensity, density, HAEMOGLOBIN), strict=True):
        np.testing.assert_allclose(to_haemoglobin(replace(OEG16, kind=kind), values), HAEMOGLOBIN)


def test_chunking_changes_no_digit():
    intensity = to_intensity(OEG16, HAEMOGLOBIN)
    chunks = [to_haemoglobin(OEG16, chunk) for chunk in np.split(intensity, [1, 1, 8])]
    np.testing.assert_array_equal(np.concatenate(chunks), to_haemoglobin(OEG16, intensity))


@pytest.mark.parametrize("bad", [0, -1, np.nan, np.inf])
def test_impossible_light_blanks_only_its_own_sample(bad):
    intensity = to_intensity(OEG16, HAEMOGLOBIN)
    intensity[3, 5, 0] = bad
    missing = ~np.isfinite(to_haemoglobin(OEG16, intensity))
    assert np.argwhere(missing).tolist() == [[3, 5, 0], [3, 5, 1]]


def test_wavelengths_outside_the_table_are_refused_by_name():
    with pytest.raises(DriverError, match="S2-D3 has the wavelengths 530 and 850"):
        to_haemoglobin(Montage(Kind.INTENSITY, (Pair(2, 3, (530, 850)),)), np.ones((1, 1, 2)))
