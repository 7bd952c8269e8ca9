"""Real Apprise, and a server of the test's own on loopback."""

import json
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from speller.bedside.notifications import Notifications, load_notifications, save_notifications
from speller.bedside.notifier import LOST_FOR_S, RETRY_AFTER_S
from speller.profiles.backup import back_up, restore
from speller.profiles.profile import create_profile
from tests.speller.ui.ward import until

ON = "Send a notification when the patient calls"


@pytest.fixture
def phone(monkeypatch):
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            (server.got if server.reply == 200 else server.refused).append(body)
            self.send_response(server.reply)
            self.end_headers()

        def log_message(self, *_):
            pass

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.got, server.refused, server.reply = [], [], 200
        server.address = f"json://127.0.0.1:{server.server_port}/secret"
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.shutdown()


def call(ward):
    ward.click("Talk")
    ward.click_tile("Call for help")
    ward.workspace.tick()


def test_it_is_off_at_first_and_then_sends_no_words_unless_told_to(ward, phone):
    assert not load_notifications().on
    ward.window.open_person(create_profile("Ada"))
    ward.click("Settings")
    ward.click("Notifications…")
    ward.click(ON)
    ward.control("Addresses").setText("my phone")
    ward.click("Save")
    ward.reads("Apprise cannot use the address")
    ward.control("Addresses").setText(phone.address)
    ward.control("Name of this place").setText("Upstairs")
    ward.click("Send a test")
    ward.reads("The test was sent")
    ward.click("Save")
    call(ward)
    until(lambda: len(phone.got) == 2)
    assert phone.got[1]["title"] == "Speller: Upstairs"
    assert phone.got[1]["message"].startswith("A call for help at")
    assert not any(words in json.dumps(phone.got) for words in ("Ada", "I need help"))
    ward.click("Answer the call")
    for name in ("Settings", "Notifications…", "Include the words of the call", "Save"):
        ward.click(name)
    call(ward)
    until(lambda: len(phone.got) == 3)
    assert "I need help" in phone.got[2]["message"]


def test_a_failure_is_shown_and_tried_again_until_the_call_is_answered(ward, phone, skip_s, caplog):
    save_notifications(Notifications(True, (phone.address,)))
    ward.window.open_person(create_profile("Bed 4"))
    phone.reply = 500
    call(ward)
    ward.reads("Speller keeps trying")
    phone.reply = 200
    skip_s(RETRY_AFTER_S[0])
    until(lambda: phone.got and "keeps trying" not in ward.text())
    ward.click("Answer the call")
    phone.reply = 500
    call(ward)
    ward.reads("Speller keeps trying")
    ward.click("Answer the call")
    ward.reads("was never sent")
    assert len(phone.got) == 1
    assert "secret" not in ward.text() + caplog.text


def test_a_sensor_that_stays_lost_is_told_once(ward, phone, skip_s, listen):
    save_notifications(Notifications(True, (phone.address,)))
    listen().fail()
    ward.reads("Check the cable")
    assert not phone.got
    skip_s(LOST_FOR_S + 1)
    until(lambda: phone.got)
    skip_s(600)
    call(ward)
    until(lambda: any("call for help at" in each["message"] for each in phone.got))
    assert ["The sensor has a problem" in each["message"] for each in phone.got] == [True, False]


def test_nothing_is_sent_when_off_nor_for_a_stand_in(talking, phone, monkeypatch):
    sent = []
    monkeypatch.setattr("speller.bedside.notifier._sent_apart", lambda *words: sent.append(words))
    save_notifications(Notifications(True, (phone.address,)))
    talking.workspace.notifier.reload()
    talking.next_said(talking.wish_to_say("Call for help"))
    talking.click("Answer the call")
    save_notifications(Notifications(False, (phone.address,)))
    talking.window.open_person(create_profile("Bed 5"))
    call(talking)
    assert talking.bedside.speaker.ringing
    assert not sent


def test_a_backup_neither_holds_nor_sets_the_address(phone, home, tmp_path):
    save_notifications(Notifications(True, (phone.address,)))
    back_up(create_profile("Bed 4"), path := tmp_path / "one.speller")
    with zipfile.ZipFile(path, "a") as archive:
        assert not any(b"secret" in archive.read(name) for name in archive.namelist())
        archive.write(home / "notifications.json", "notifications.json")
    save_notifications(Notifications())
    restore(path)
    assert load_notifications() == Notifications()


def test_without_apprise_the_status_says_that_nothing_is_sent(ward, phone, monkeypatch):
    save_notifications(Notifications(True, (phone.address,)))
    monkeypatch.setattr("speller.bedside.notifications.find_spec", lambda _: None)
    ward.window.open_person(create_profile("Bed 4"))
    ward.reads("Notifications need Apprise")
