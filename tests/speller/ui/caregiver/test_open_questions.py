from PySide6.QtWidgets import QComboBox, QFileDialog

from speller.language.neural import installation
from speller.profiles.profile import create_profile
from speller.switches.switch import Activity, Meaning
from tests.speller.ui.ward import until


def ask(ward, question):
    ward.click("Ask a question…")
    ward.control("Question", QComboBox).setEditText(question)
    ward.click("Open question")
    ward.click("Ask")
    until(lambda: ward.scene.asked == question)


def said(ward):
    return [(e.question, e.text) for e in reversed(ward.bedside.profile.history.entries())]


def test_a_model_from_a_folder_predicts_the_reply_to_an_open_question(
    talking, published_model, monkeypatch
):
    for name in ("PATIENCE_S", "FIRST_PATIENCE_S"):  # the stand-in is hurried, and tests crowd
        monkeypatch.setattr(f"speller.language.neural.background.{name}", 60)
    prediction = talking.bedside.switchboard.prediction
    talking.click("Words")
    talking.click("From a folder…")
    dialog = talking.window.findChild(QFileDialog)
    dialog.fileSelected.emit(str(published_model))
    dialog.close()
    talking.reads("Installing the neural model")
    talking.reads("works offline")
    until(lambda: prediction.neural and prediction.neural.loaded)

    talking.click("Talk")
    ask(talking, "Who wrote Hamlet?")
    talking.bedside.press("tile:" + keyboard_id(talking))
    talking.bedside.press("key:s")
    assert "word:shakespeare" in [tile.key for tile in talking.bedside.switchboard.view.tiles]
    talking.next_said(talking.wish_to_spell("shakespeare did"))
    assert said(talking) == [("Who wrote Hamlet?", "Shakespeare did")]
    assert talking.bedside.troubles.messages == []

    talking.click("Words")
    talking.click("Remove the model")
    talking.click("Remove")
    talking.control("Download (271 MB)")
    assert not installation.model_folder().exists()
    assert prediction.neural is None


def keyboard_id(ward):
    tree = ward.bedside.switchboard.menu_switch.tree
    return tree.ends[tree.keyboard.address].id


def test_without_the_model_only_the_next_message_is_kept_as_the_reply(talking):
    ask(talking, "How was <b>lunch</b>?")
    talking.reads("Replying")
    assert talking.next_said(talking.wish_to_say("Call for help")).meaning is Meaning.CALL
    talking.click("Answer the call")
    talking.next_said(talking.wish_to_spell("good"))
    talking.next_said(talking.wish_to_say("Yes"))
    assert [question for question, _ in said(talking)] == ["", "How was <b>lunch</b>?", ""]
    assert talking.scene.asked == ""


def test_a_question_wakes_the_screen_and_lapses_when_it_dims_again(talking):
    switchboard = talking.bedside.switchboard
    until(lambda: switchboard.menu_switch.activity is Activity.STANDBY)
    talking.bedside.ask_openly("Anything else?")
    assert switchboard.menu_switch.activity is Activity.CHOOSING
    until(lambda: not switchboard.open_question)
    talking.next_said(talking.wish_to_say("Yes"))
    assert said(talking) == [("", "Yes")]


def test_a_sentence_that_was_under_way_is_not_taken_for_the_reply(ward):
    ward.window.open_person(create_profile("Bed 4"))
    for key in (f"tile:{keyboard_id(ward)}", *(f"key:{symbol}" for symbol in "not n")):
        ward.bedside.press(key)
    ask(ward, "Do you love me?")
    for key in ("key:o", "key:w", "say"):
        ward.bedside.press(key)
    assert said(ward) == [("", "Not now")]
    assert ward.bedside.switchboard.open_question
    ward.click("Stop asking")
    until(lambda: not ward.scene.asked)
