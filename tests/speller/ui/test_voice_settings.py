import pytest
from PySide6.QtWidgets import QComboBox, QSlider

from speller.profiles.settings import VoiceSettings
from speller.ui.voice_settings import SAMPLES, VoiceSettingsForm
from speller.voice.problems import NO_OUTPUT
from speller.voice.speaker import Speaker
from tests.speller.voice.capture import CapturedOutputs, needs_a_voice, needs_espeak

pytestmark = needs_a_voice


@pytest.fixture
def outputs():
    return CapturedOutputs()


@pytest.fixture
def speaker(qapp, outputs):
    made = Speaker(VoiceSettings(), "de", outputs=outputs)
    yield made
    made.close()


@pytest.fixture
def open_form(qtbot, speaker):
    def make(**settings):
        form = VoiceSettingsForm(speaker, VoiceSettings(**settings))
        qtbot.addWidget(form)
        qtbot.waitUntil(lambda: speaker.ready, timeout=30_000)
        return form

    return make


def choose(box, key):
    box.setCurrentIndex(box.findData(key))


@needs_espeak
def test_choices_are_reported_and_the_test_buttons_use_them(open_form, speaker, outputs, qtbot):
    form, changes = open_form(), []
    form.changed.connect(changes.append)
    choose(form.voice, "espeak:nl")
    choose(form.message_device, "room")
    choose(form.cue_device, "ear")
    form.rate.setValue(80)
    form.volume.setValue(60)
    form.attention.click()
    assert changes[-1] == VoiceSettings("espeak:nl", 0.8, 0.6, True, "room", "ear")
    assert "Dutch" in form.status.text()
    with qtbot.waitSignal(speaker.prompt_finished, timeout=30_000):
        form.test.click()
        form.test_cue.click()
    assert outputs.words == [SAMPLES["de"]] * 2
    assert [device for _, device in outputs.played] == ["room", "room", "ear"]


def test_a_stored_choice_stays_while_it_is_unplugged(open_form):
    form = open_form(cue_device="headset", rate=1.5)
    form.volume.setValue(50)
    assert form.settings == VoiceSettings(rate=1.5, volume=0.5, cue_device="headset")
    assert "not found" in form.cue_device.currentText()
    assert "not connected" in form.status.text()


def test_it_says_when_nothing_can_be_heard(open_form, outputs):
    outputs.names.clear()
    assert open_form().status.text() == NO_OUTPUT


def test_every_field_has_an_accessible_name(open_form):
    form = open_form()
    fields = [*form.findChildren(QComboBox), *form.findChildren(QSlider)]
    assert len({field.accessibleName() for field in fields} - {""}) == 5
