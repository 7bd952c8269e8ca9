from dataclasses import replace
from itertools import combinations

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QAbstractButton

from speller.language.model import LanguageModel
from speller.menus.tree import Media
from speller.sessions.timing import Phase
from speller.tasks.catalogue import TASKS
from speller.tasks.translations import PATIENT, catalogue
from speller.ui.patient import lettering, pictures, strokes
from speller.ui.patient.strokes import Pictogram, Picture, Shape, Text
from speller.ui.patient.task_panel import TaskPanel
from tests.speller.ui.patient import scenes
from tests.speller.ui.patient.conftest import drawn, places, words
from tests.speller.ui.patient.scenes import SCENES


def buttons(screen):
    return [button for button in screen.findChildren(QAbstractButton) if button.isVisible()]


@pytest.mark.parametrize("name", SCENES)
def test_every_scene_fits_with_nothing_cut_or_overlapping(screen, name):
    screen.show_scene(SCENES[name]())
    for size in ((950, 620), (1366, 768), (1920, 1080), (1024, 768)):
        screen.resize(*size)
        for text in drawn(screen, Text):
            shown, size_px = text.fitted()
            assert shown.split() == text.text.split()
            assert size_px >= 9 or not shown
            assert screen.box.inset(-1).rect.contains(text.box.rect)
        for first, second in combinations(places(screen).values(), 2):
            assert not first.rect.intersects(second.rect)


@pytest.mark.parametrize("name", ["long", "keyboard fr", "answers", "unverified", "rest"])
def test_the_smallest_screen_still_draws(screen, name):
    screen.resize(screen.minimumSize())
    screen.show_scene(replace(SCENES[name](), text_scale=3))
    image = screen.grab().toImage()
    assert len({image.pixel(x, 100) for x in range(image.width())}) > 2


def test_tiles_stay_put_whatever_else_changes(screen):
    switch = scenes.switch()
    screen.show_scene(scenes.reading(switch.view))
    first, dealt = places(screen), [tile.task for tile in switch.view.tiles]
    switch.step({"calculation": 0.4, "stroop": 0.2, "graphic": 0.2, "rest": 0.2})
    assert [tile.task for tile in switch.view.tiles] != dealt
    extras = {"notice": scenes.FAULT, "ringing": True, "last_said": ""}
    for phase in Phase:
        for changes in ({}, extras):
            screen.show_scene(scenes.reading(switch.view, phase=phase, **changes))
            assert places(screen) == first


def test_keys_stay_put_as_the_offered_words_change(screen):
    found = []
    for text in ("", "wat", "xqzx"):
        screen.show_scene(scenes.keyboard(text, model=LanguageModel))
        assert f"{text}_" in words(screen)
        found.append({key: box for key, box in places(screen).items() if "word:" not in key})
    assert found[0] == found[1] == found[2]


def test_a_long_sentence_keeps_its_end_in_view(screen):
    screen.show_scene(scenes.viewing(scenes.keyboard(""), text="and so on " * 39 + "the end"))
    assert any(shown.startswith("…") and shown.endswith("the end_") for shown in words(screen))


def test_a_task_is_marked_by_shape_as_well_as_by_colour(screen):
    scene = scenes.keyboard("a")
    screen.show_scene(scene)
    boxes = places(screen)
    for tile in (tile for tile in scene.view.tiles if tile.task):
        inside = [
            s.shape for s in drawn(screen, Shape) if boxes[tile.key].rect.contains(s.box.rect)
        ]
        assert inside == ["●▲■"[scene.tasks.index(tile.task)]]


def test_markup_is_drawn_letter_for_letter(screen):
    def picture(text):
        screen.show_scene(scenes.menu(message=text))
        return screen.grab().toImage()

    assert picture("<b>hi</b>") != picture("hi")
    assert picture("a&amp;b") != picture("a&b") != picture("ab")
    screen.show_scene(scenes.own_menu(("<b>hi</b>", "=1+1", "../x")))
    assert {"<b>hi</b>", "=1+1", "../x"} <= set(words(screen))


def test_problems_show_only_during_the_task_and_follow_the_persons_pace(screen):
    questions = TASKS["calculation"].problems(7)
    first, second = next(questions).question, next(questions).question
    scene = scenes.menu(seed=7, paces_s={"calculation": 4})
    screen.show_scene(scene)
    assert first not in words(screen)
    for task_s, expected in ((0, first), (3.9, first), (4.1, second)):
        screen.show_scene(replace(scene, phase=Phase.TASK, task_s=task_s))
        assert expected in words(screen)


def test_a_message_takes_the_tiles_place_and_says_if_it_is_unverified(screen):
    screen.show_scene(scenes.menu(message="Water, please.", unverified=True))
    assert max(drawn(screen, Text), key=lambda text: text.size_px).text == "Water, please."
    assert "Unverified: this may be chance" in words(screen)
    assert not buttons(screen)


@pytest.mark.parametrize("language", ["de", "es", "fr", "nl", "ru"])
def test_the_screen_speaks_the_persons_language(screen, language):
    translations = {entry.string for entry in catalogue(PATIENT, language) if entry.id}
    for name in ("working", "settling", "scanning", "question", "nearly", "cued", "rest"):
        scene = replace(SCENES[name](), language=language, last_said="")
        screen.show_scene(replace(scene, phase=Phase.READ))
        own = {
            "",
            *(f"“\u2068{tile.says}\u2069” ?" for tile in scene.view.tiles),
            *scene.view.path,
            *(tile.label for tile in scene.view.tiles),
        }
        for shown in {each.rstrip("…") for each in words(screen)} - own - translations:
            reason, mark, advice = shown.removesuffix(".").partition("? ")
            assert {reason + mark.strip(), advice} <= translations


def test_a_photo_is_shown_and_a_broken_one_leaves_the_pictogram(screen):
    screen.show_scene(scenes.own_menu(("Anna", "Ben"), picture=scenes.photo("#008080")))
    middle = drawn(screen, Picture)[0].box.rect.center().toPoint()
    assert screen.grab().toImage().pixelColor(middle).name() == "#008080"
    screen.show_scene(scenes.own_menu(("Anna", "Ben"), picture=Media(b"\x89PNG cut", "image/png")))
    assert not drawn(screen, Picture)
    assert [each.name for each in drawn(screen, Pictogram)].count("mdi6.bed") == 2


def test_a_drawing_cannot_show_another_file(qapp, tmp_path):
    (tmp_path / "other.png").write_bytes(scenes.photo("red").content)
    drawing = f"""<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink"
        viewBox="0 0 10 10"><rect width="10" height="10" fill="blue"/>
        <image x:href="{tmp_path / "other.png"}" width="10" height="10"/></svg>"""
    assert pictures.read_picture(drawing.encode()).pixelColor(200, 200).name() == "#0000ff"


def test_tiles_can_be_clicked_or_tabbed_to_but_a_stray_key_says_nothing(screen, qtbot):
    scene, pressed = scenes.menu(), []
    screen.tile_pressed.connect(pressed.append)
    screen.show_scene(scene)
    first, second, *_ = buttons(screen)
    assert first.accessibleName().startswith(f"{scene.view.tiles[0].label}: ")
    qtbot.keyClick(first, Qt.Key.Key_Space)
    assert pressed == []
    qtbot.mouseClick(first, Qt.MouseButton.LeftButton)
    with qtbot.waitActive(screen):
        screen.activateWindow()
    second.setFocus(Qt.FocusReason.TabFocusReason)
    qtbot.keyClick(second, Qt.Key.Key_Return)
    assert pressed == [tile.key for tile in scene.view.tiles[:2]]


def test_many_frames_of_patching_leave_the_true_picture_and_nothing_grows(screen, qapp):
    switch, counts = scenes.switch(), []
    for trial in range(10):
        for phase in (Phase.READ, Phase.TASK, Phase.SETTLE):
            scene = scenes.reading(switch.view, phase=phase, seed=trial)
            for frame in range(30):
                screen.show_scene(replace(scene, progress=frame / 30, task_s=frame / 3))
                qapp.processEvents()
            patched = screen.screen().grabWindow(screen.winId()).toImage()
            assert _differing_share(patched, screen.grab().toImage()) < 1e-4
        switch.step({"calculation": 0.28, "stroop": 0.24, "graphic": 0.24, "rest": 0.24})
        counts.append(len(screen.children()))
    assert len(set(counts)) == 1


def _differing_share(first, second):
    first = first.convertToFormat(QImage.Format.Format_RGB32)
    with QPainter(first) as painter:
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Difference)
        painter.drawImage(0, 0, second)
    grey = first.convertToFormat(QImage.Format.Format_Grayscale8)
    rows = [bytes(grey.constScanLine(y))[: grey.width()] for y in range(grey.height())]
    return len(b"".join(rows).translate(None, bytes(range(8)))) / (grey.width() * grey.height())


def test_every_cache_is_bounded():
    values = [value for module in (lettering, pictures, strokes) for value in vars(module).values()]
    limits = [value.cache_info().maxsize for value in values if hasattr(value, "cache_info")]
    assert limits
    assert None not in limits


def test_a_practice_problem_is_answered_by_click_or_key(qtbot):
    panel, answers = TaskPanel(), []
    qtbot.addWidget(panel)
    panel.answered.connect(answers.append)
    panel.show()
    panel.show_task(TASKS["stroop"], scenes.TASKS, TASKS["stroop"].problem_at(1, 0))
    qtbot.mouseClick(buttons(panel)[2], Qt.MouseButton.LeftButton)
    qtbot.keyClicks(panel, "19")
    assert answers == [2, 0]
