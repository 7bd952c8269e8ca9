"""Write small XDF files."""

import struct

import numpy as np

from tests.drivers.layouts.descriptions import Layout

BOUNDARY = bytes.fromhex("43a546dccbf5410fb30ed5467383cbe4")


def signal(layout, stamps_s, **header):
    samples = [row.astype("<f8").tobytes() for row in layout.rows(len(stamps_s))]
    return layout.xml(**header), stamps_s, samples


def markers(names_by_stamp, name="Cues"):
    xml = Layout([], [0]).xml(name, "Markers", 0, "string")
    return xml, list(names_by_stamp), [_sized(text.encode()) for text in names_by_stamp.values()]


def coded_markers(codes_by_stamp, name="Codes", type="Markers", rate_hz=0, format="int32"):
    pack = {"int32": struct.Struct("<i").pack, "float32": struct.Struct("<f").pack}
    encode = pack.get(format, lambda code: _sized(str(code).encode()))
    xml = Layout([], [0]).xml(name, type, rate_hz, format)
    return xml, list(codes_by_stamp), list(map(encode, codes_by_stamp.values()))


def trigger_line(levels, stamps_s):
    xml = Layout([], [0]).xml("Line", "Trigger")
    return xml, stamps_s, [struct.pack("<d", level) for level in levels]


def write_xdf(path, *streams, closed=True):
    chunks = [_chunk(1, b"<info><version>1.0</version></info>")]
    for number, (xml, stamps_s, samples) in enumerate(streams, 1):
        key = struct.pack("<I", number)
        stamped = b"".join(
            struct.pack("<Bd", 8, stamp_s) + sample
            for stamp_s, sample in zip(stamps_s, samples, strict=True)
        )
        chunks.append(_chunk(2, key + xml.encode()))
        chunks.append(_chunk(3, key + struct.pack("<BI", 4, len(samples)) + stamped))
        chunks += [_chunk(6, key + b"<info><sample_count>0</sample_count></info>")] * closed
    path.write_bytes(b"XDF:" + b"".join(chunks))
    return path


def write_as_recorded(path, layout, seconds):
    """As a recorder writes: each second has a boundary, ten samples, a marker and clock offsets."""
    chunks = [_chunk(2, struct.pack("<I", 1) + layout.xml().encode())]
    chunks.append(_chunk(2, struct.pack("<I", 2) + markers({})[0].encode()))
    for second in range(seconds):
        chunks.append(_chunk(5, BOUNDARY))
        rows = b"\0".join(signal(layout, stamps(10))[2])  # only the first has a stamp
        for key, count, content in ((1, 10, rows), (2, 1, _sized(b"go"))):
            chunks.append(
                _chunk(3, struct.pack("<IBBBd", key, 1, count, 8, 500 + second) + content)
            )
            chunks.append(_chunk(4, struct.pack("<Idd", key, 500 + second, 0.25)))
    path.write_bytes(b"XDF:" + b"".join(chunks))
    return path


def stamps(count, start_s=500.0):
    return start_s + np.arange(count) / 10


def _chunk(tag, content):
    return _sized(struct.pack("<H", tag) + content)


def _sized(content):
    return struct.pack("<BI", 4, len(content)) + content
