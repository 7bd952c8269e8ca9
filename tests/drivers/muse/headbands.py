"""A simulated person under a Muse S Athena, in the forms that its drivers give."""

import io

import numpy as np

from drivers.layouts.muse import MONTAGE, RATE_HZ
from drivers.people.simulated import SimulatedPerson
from tests.drivers.layouts.descriptions import Layout

COUNTS = np.array([200_000, 200_000, 20_000, 20_000])
UNIX_S = 1.8e9
HURRIED_S = -1e6  # BrainFlow waits between samples only while their stamps are above zero

OPTICS = Layout([{"label": f"OPT{n}", "unit": "a.u."} for n in range(16)], [1.0] * 16)
COMPANIONS = {
    "EEG": Layout([{"label": name} for name in ("TP9", "AF7", "AF8", "TP10")], [1.0] * 4),
    "ACC": Layout([{"label": name} for name in "XYZ"], [1.0] * 3),
}


def wearer(**options):
    return SimulatedPerson(**{"montage": MONTAGE, "rate_hz": RATE_HZ} | options)


def as_columns(light, random):
    """As on a real head: no pulse in the ambient light, nor in the red light of the outer pairs."""
    shorter, longer = light[..., 0] * COUNTS, light[..., 1] * COUNTS
    red = np.hstack([0.9 * shorter[:, :2], random.normal(450, 25, (len(light), 2))])
    ambient = random.normal(340_000, 25, shorter.shape)
    return np.hstack([red, ambient, shorter, longer]).round()


def worn(seconds, **options):
    """Stamps, and the 16 columns."""
    chunk = wearer(**options).advance(seconds)
    return chunk.times_s, as_columns(chunk.values, np.random.default_rng(0))


def playback_lines(stamps_s, rows):
    """As BrainFlow writes its ancillary preset: number, optics, battery, stamp and marker."""
    table = np.zeros((len(rows), 20))
    table[:, 1:17], table[:, 17], table[:, 18] = rows, 80, stamps_s
    np.savetxt(lines := io.BytesIO(), table, "%.6f", "\t")
    return lines.getvalue()


def write_playback(path, stamps_s, rows, hurried=True):
    path.write_bytes(playback_lines(stamps_s + (HURRIED_S if hurried else UNIX_S), rows))
    return path
