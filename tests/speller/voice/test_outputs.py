"""Real playback, on a PulseAudio server of the test's own that has only null sinks."""

import json
import os
import shutil
import subprocess
import sys
from tempfile import TemporaryDirectory

import pytest

from tests.drivers.lsl.devices import wait_until

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or not (shutil.which("pulseaudio") and shutil.which("pactl")),
    reason="needs pulseaudio and pactl",
)


@pytest.fixture
def server():
    """The environment that reaches it, and no other."""
    with TemporaryDirectory() as folder:  # a socket's path must be short
        places = dict.fromkeys(("HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME"), folder)
        own = {"PULSE_SERVER": f"unix:{folder}/socket", "QT_AUDIO_BACKEND": "pulseaudio"}
        own["DBUS_SESSION_BUS_ADDRESS"] = f"unix:path={folder}/no-bus"
        environment = os.environ | places | own
        command = ["pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1"]
        command += ["-L", "module-null-sink sink_name=room norewinds=1"]
        command += ["-L", f"module-native-protocol-unix socket={folder}/socket auth-anonymous=1"]
        with subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL) as process:
            try:
                wait_until(lambda: not subprocess.call(["pactl", "stat"], env=environment), 30)
                yield environment
            finally:
                process.terminate()


def test_an_unplugged_earpiece_gives_way_to_the_default_until_it_is_back(server):
    pytest.importorskip("PySide6.QtMultimedia", exc_type=ImportError)
    command = [sys.executable, "-m", "tests.speller.voice.unplugging"]
    results = subprocess.check_output(command, env=server, timeout=60)
    before, unplugged, back, (heard_with_no_server, _, problem) = json.loads(results)
    assert before == back == [True, ["ear"], ""]
    assert unplugged[:2] == [True, ["room"]]
    assert "Cues go to the default output: the chosen one is not connected" in unplugged[2]
    assert not heard_with_no_server
    assert "sound output" in problem
