"""What holds for every format."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drivers.errors import DriverError
from drivers.files.limits import MAX_CSV_MB
from drivers.files.reading import read_recording
from drivers.layouts.mapping import load_mapping
from tests.drivers.files.samples import WRITERS, light

TABLE = light(30, 44)


@pytest.fixture(scope="module")
def contents(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    names = [name for name in WRITERS if name != "nirx"]
    return {name: WRITERS[name](folder / name, TABLE, {10: 1}).read_bytes() for name in names}


@pytest.fixture(params=[name for name in WRITERS if name != "nirx"])
def path(request, tmp_path):
    return tmp_path / request.param


def test_the_format_is_told_by_the_contents(path, contents):
    path.with_suffix(".dat").write_bytes(contents[path.name])
    recording = read_recording(path.with_suffix(".dat"))
    assert recording.values / recording.values[0, 0, 0] == pytest.approx(TABLE.reshape(30, 22, 2))
    assert [event.name for event in recording.events] == ["1"]


@pytest.mark.parametrize("share", [0, 0.001, 0.02, 0.5, 0.93])
def test_a_cut_off_file_is_refused_by_name(path, contents, share):
    if path.suffix == ".xdf" and share > 0.1:
        share = 0.1  # later cuts leave whole samples, which are read with a warning
    path.write_bytes(contents[path.name][: int(share * len(contents[path.name]))])
    with pytest.raises(DriverError, match=path.name):
        read_recording(path)


def test_a_cut_off_nirx_folder_is_refused(tmp_path):
    part = WRITERS["nirx"](tmp_path, TABLE, {}) / "NIRS-001.wl2"
    part.write_text("".join(part.read_text().splitlines(keepends=True)[:20]))
    with pytest.raises(DriverError, match="cut off"):
        read_recording(tmp_path)


@pytest.mark.parametrize(
    "content",
    [
        b"\x89PNG\r\n\x1a\n\0\0\0\r",
        b"PK\3\4",
        b"Dear Sir,\n",
        b'{"a": [1, 2]}',
        b" \n\n",
        b"\0" * 99,
    ],
)
def test_another_kind_of_file_is_refused_by_name(path, content):
    path.write_bytes(content)
    with pytest.raises(DriverError, match=path.name):
        read_recording(path)


@settings(max_examples=15)
@given(st.floats(0, 1), st.binary(min_size=1, max_size=8))
@pytest.mark.parametrize("name", ["run.nirs", "hitachi.csv", "oeg16.csv", "plain.csv"])
def test_damage_gives_a_message_or_a_sound_recording(tmp_path, contents, name, share, noise):
    content, place = contents[name], int(share * len(contents[name]))
    (tmp_path / name).write_bytes(content[:place] + noise + content[place + len(noise) :])
    try:
        recording = read_recording(tmp_path / name)
    except DriverError:
        return
    assert recording.values.shape == (len(recording.times_s), len(recording.montage.pairs), 2)
    assert np.diff(recording.times_s).min() > 0


def test_a_table_over_the_limit_is_refused(tmp_path):
    with (tmp_path / "a.csv").open("wb") as file:
        file.write(b"time,HbO,HbR\n0,1,2\n")
        file.truncate(MAX_CSV_MB * 10**6 + 1)
    with pytest.raises(DriverError, match=f"limit of {MAX_CSV_MB} MB"):
        read_recording(tmp_path / "a.csv")


@pytest.mark.parametrize("read", [read_recording, load_mapping])
def test_what_is_not_text_is_a_drivers_error_that_names_the_file_once(tmp_path, read):
    (path := tmp_path / "run.txt").write_bytes(b"time,S1-D1 HbO,S1-D1 HbR\n0,\x001,2\n")
    with pytest.raises(DriverError, match="line 2 holds a zero byte") as raised:
        read(path)
    assert str(raised.value).count(str(path)) == 1
