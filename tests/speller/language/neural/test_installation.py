import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from speller.errors import SpellerError
from speller.language.neural import installation
from tests.neural_model import write_toy_model


@pytest.fixture
def toy(tmp_path):
    write_toy_model(tmp_path / "toy")
    return tmp_path / "toy"


@pytest.fixture
def hub(toy, tmp_path, monkeypatch):
    """Stands in for Hugging Face, on loopback. Gives the requests that it got."""
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self):
            requests.append((self.path, self.headers))
            path = toy / self.path.rpartition("/")[2]
            content = path.read_bytes() if path.is_file() else b""
            self.send_response(200 if content else 404)
            self.send_header("X-Repo-Commit", installation.REVISION)
            self.send_header("ETag", f'"{len(content)}"')
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            return content

        def do_GET(self):
            self.wfile.write(self.do_HEAD())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("HF_HOME", str(tmp_path / "hub"))
        monkeypatch.setenv("HF_TOKEN", "made-up")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield requests
        server.shutdown()


def test_it_is_downloaded_anonymously_and_removed_without_a_trace(speller, hub, home):
    assert speller("prediction", "install", "--json").json["installed"]
    installation.verify(installation.model_folder())
    assert any(installation.REVISION in path for path, _ in hub)
    assert not any("Authorization" in headers for _, headers in hub)
    assert speller("prediction", "remove", "--json").json["removed"]
    assert not [path for path in home.iterdir() if path.suffix != ".lock"]
    assert "No neural model" in speller("prediction", "remove").out


def test_a_failed_download_says_what_to_do(speller, hub, toy):
    (toy / "model.safetensors").unlink()
    failed = speller("prediction", "install")
    assert failed.code == 2
    assert "from a folder" in failed.err
    assert installation.installed_at() is None


def test_a_bad_folder_is_refused_and_the_installed_model_stays(speller, hub, toy):
    assert speller("prediction", "install", "--from", toy).code == 0
    stamp = installation.installed_at()

    def refusal():
        refused = speller("prediction", "install", "--from", toy)
        assert refused.code == 2
        return refused.err

    weights, config = toy / "model.safetensors", toy / "config.json"
    weights.write_bytes(weights.read_bytes()[:5000])
    assert "damaged" in refusal()
    config.write_text(json.dumps({"model_type": "custom", "auto_map": {"AutoModel": "evil.Model"}}))
    assert "not a SmolLM2" in refusal()
    config.write_text(" " * 1_000_001)
    assert "over the limit" in refusal()
    config.unlink()
    assert "has no config.json" in refusal()
    assert installation.installed_at() == stamp
    assert hub == []


def test_cancelling_leaves_nothing_behind(toy, home):
    def cancel_once_begun(done, total):
        if total:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        installation.install(toy, cancel_once_begun)
    assert not [path for path in home.iterdir() if path.suffix != ".lock"]


def test_without_the_extra_it_names_the_command(toy, monkeypatch):
    monkeypatch.setattr(installation, "find_spec", lambda name: None)
    with pytest.raises(SpellerError, match=r"pip install .*\[neural\]"):
        installation.install(toy, print)


def test_with_one_byte_changed_the_counted_model_carries_on_and_says_so(speller, toy, tmp_path):
    (tmp_path / "lines.txt").write_text("thank you")
    words = ("rehearse", "--accuracy", 0.9, "--spell", tmp_path / "lines.txt", "--json")
    assert "prediction install" in speller(*words, "--prediction", "neural").err
    speller("prediction", "install", "--from", toy)
    assert speller(*words, "--prediction", "neural").json["prediction"] == "neural"
    assert "helps only in" in speller(*words, "--prediction", "neural", "--language", "nl").err
    path = installation.model_folder() / "graph.onnx.data"
    content = bytearray(path.read_bytes())
    content[100] ^= 1
    path.write_bytes(content)
    damaged = speller(*words, "--prediction", "neural")
    assert damaged.err.count("damaged") == 1
    assert damaged.json == speller(*words, "--prediction", "counts").json
