"""Made-up devices on real LSL. Importing this holds the tests, and their children, to loopback."""

import os
import threading
import time
import uuid

import numpy as np

from drivers.lsl.library import LOOPBACK_ONLY, load_pylsl
from drivers.source import Chunk, Connected, Fault

os.environ[LOOPBACK_ONLY] = "1"


def unique_name():
    return f"test-{uuid.uuid4().hex[:10]}"


def wait_until(condition, timeout_s=30):
    deadline_s = time.monotonic() + timeout_s
    while not (result := condition()):
        assert time.monotonic() < deadline_s, "waited in vain"
        time.sleep(0.01)
    return result


class Device:
    """Sends the layout's row 20 times a second. Set its attributes to make it misbehave."""

    def __init__(
        self, layout, name=None, *, silent=False, rate_hz=20, source_id="device", type="NIRS"
    ):
        lsl = load_pylsl()
        self.name = name or unique_name()
        self.row, self.silent, self.clock_s, self.step_s = layout.row, silent, 1000.0, 0.05
        self.shift_s = 0.0
        info = lsl.StreamInfo(self.name, type, len(layout.row), rate_hz, "float32", source_id)
        _copy(layout.desc(), info.desc())
        self._outlet = lsl.StreamOutlet(info)
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._send, daemon=True)
        self._thread.start()

    def send(self, rows, stamps_s):
        """All at once, as soon as somebody listens."""
        assert self._outlet.wait_for_consumers(30)
        for row, stamp_s in zip(rows, stamps_s, strict=True):
            self._outlet.push_sample(row, stamp_s)

    def close(self):
        self._closing.set()
        self._thread.join()
        self._outlet = None

    def _send(self):
        while not self._closing.wait(0.05):
            self.clock_s += self.step_s
            if not self.silent:
                self._outlet.push_sample(self.row, self.clock_s + self.shift_s)


def _copy(element, into):
    for child in element:
        if len(child):
            _copy(child, into.append_child(child.tag))
        else:
            into.append_child_value(child.tag, child.text or "")


class Listener:
    """Starts a source, and keeps all that it delivers."""

    def __init__(self, source):
        self.source, self.seen, self._looked = source, [], 0
        source.start()

    def next(self, kind, saying=""):
        """Wait for the next delivery of that kind."""

        def look():
            self.seen += self.source.drain()
            for delivery in self.seen[self._looked :]:
                self._looked += 1
                if isinstance(delivery, kind) and saying in getattr(delivery, "message", ""):
                    return delivery
            return None

        return wait_until(look)

    def all(self, kind):
        return [delivery for delivery in self.seen if isinstance(delivery, kind)]

    def check_contract(self):
        """Connected comes first, stamps rise, and there is a gap at each fault and nowhere else."""
        assert isinstance(self.all(Connected | Chunk)[0], Connected)
        latest_s, broken = None, False
        for delivery in self.all(Chunk | Fault):
            if isinstance(delivery, Chunk):
                steps_s = np.diff(delivery.times_s)
                assert ((steps_s > 0) & (steps_s <= 2)).all()
                if latest_s is not None:
                    assert delivery.times_s[0] > latest_s
                    assert (delivery.times_s[0] - latest_s > 2) == broken
                latest_s = delivery.times_s[-1]
            broken = isinstance(delivery, Fault)

    def close(self):
        self.source.stop()
