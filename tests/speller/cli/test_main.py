import logging


def test_a_wrong_flag_gets_one_line(speller):
    finished = speller("rehearse", "--accuracy", "0.8", "--messages", "0")
    assert (finished.code, finished.out) == (2, "")
    (line,) = finished.err.splitlines()
    assert "--messages" in line
    assert "speller rehearse --help" in line


def test_a_fault_of_our_own_is_logged_and_shows_no_traceback(speller, home, monkeypatch):
    monkeypatch.setattr("speller.cli.recover.run", lambda args: 1 / 0)
    monkeypatch.setattr(logging.getLogger(), "handlers", handlers := [])
    finished = speller("recover")
    handlers.pop().close()
    assert (finished.code, len(finished.err.splitlines())) == (1, 1)
    assert "ZeroDivisionError" in (home / "speller.log").read_text()
