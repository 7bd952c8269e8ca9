"""One scene at one size: its regions from top to bottom, and the strokes in each."""

from dataclasses import replace

from drivers.recording import REST
from speller.sessions.timing import Phase
from speller.switches.switch import Layout, Role, View
from speller.ui.patient import instructions, panels, unsaid
from speller.ui.patient.boxes import Box
from speller.ui.patient.canvas import Target
from speller.ui.patient.lettering import quoted, text_width
from speller.ui.patient.places import Placed, place_tiles, suggestion_row
from speller.ui.patient.scene import Scene
from speller.ui.patient.strokes import (
    LEFT,
    RIGHT,
    Pictogram,
    Plate,
    Strokes,
    Text,
    Veil,
    bar,
    blend,
)
from speller.ui.patient.style import Style, badge, chip_width
from speller.ui.patient.tiles import label_px, tile_name, tile_strokes
from speller.ui.theme import DARK, task_mark, theme

_WORKING_VEIL = 0.3  # the tiles step back during the task, yet can still be read
# How much black lies over a dark screen: by whether it is night, and whether it is calm.
_DARKNESS = {(False, False): 0.25, (False, True): 0.58, (True, False): 0.45, (True, True): 0.66}
# A calm screen's marks are paler, or under all that black a patient could not read them to call.
_UNDER_VEIL = replace(
    DARK,
    muted=blend(DARK.muted, DARK.text, 0.5),
    tasks=tuple(blend(colour, DARK.text, 0.55) for colour in DARK.tasks),
)
_BEHIND_CUE_VEIL = 0.8
_UNHEARD_VEIL = 0.9
_BY_HAND_VEIL = 0.55  # nobody listens, but a caregiver may still read the tiles and click them
_NIGHT_SIGN = 0.55  # of a sign's colour: seen from the door, yet it does not light the room


class Frame:
    """Lays a scene out in a box. It is painted in three layers: `still`, `moving`, `foremost`."""

    def __init__(self, scene: Scene, box: Box) -> None:
        self.scene = scene
        unit = min(box.width / 84, box.height / 56.25)
        colours = _UNDER_VEIL if scene.calm else DARK if scene.dark else theme()
        self.style = style = Style(colours, unit, scene.text_scale)
        self.background = "#000000" if scene.dark else style.theme.background
        self._page = box
        rest = box.inset(unit * 2, unit * 0.6)
        self._header, rest = rest.cut_top(unit * 4, style.gap * 0.7)
        # The panels keep one size in every layout, so that the tasks feel the same in all.
        self._panels, rest = rest.cut_bottom(unit * 13.5 if scene.active_tasks else 0, style.gap)
        self._progress, rest = rest.cut_bottom(unit * 0.45)
        self._line, self._stage = rest.cut_bottom(unit * 2.9, style.gap)
        self._prompt, self._aside = self._line.cut_left(self._line.width * 0.62, style.gap)
        if scene.layout is Layout.QUESTION:
            self._question, self._stage = self._stage.cut_top(unit * 4.5, style.gap)
            if not scene.ringing:
                self._question = self._header._replace(height=unit * 9.5)

    def targets(self) -> list[Target]:
        """The tiles that can be clicked."""
        real = [(tile, box) for tile, box in self._placed() if tile.role is not Role.BLANK]
        return [Target(box, tile.key, tile_name(tile, self.scene)) for tile, box in real]

    def still(self) -> Strokes:
        """All that stays the same through a phase, and lies under `moving`."""
        scene = self.scene
        if scene.message:
            yield from self._message()
        elif scene.view is not None:
            yield from self._view(scene.view)
        yield from self._instruction()
        for name, box in self._panel_boxes():
            mark = task_mark(name, scene.active_tasks, self.style.theme)
            yield from panels.panel_frame(box, scene.task(name), mark, self.style, calm=scene.calm)
        if scene.about_to_say and scene.phase is Phase.READ:
            yield from unsaid.warning(self._panels, scene.about_to_say, scene, self.style)

    def moving(self) -> Strokes:
        """What changes within a phase: the progress bar and the contents of the task panels."""
        scene, style = self.scene, self.style
        if scene.phase is not Phase.WAIT:
            # Someone who wants to begin must still see when to work.
            idle = scene.calm and scene.phase is not Phase.TASK
            yield from bar(
                self._progress, scene.progress * (not idle), style.theme.text, style.theme.raised
            )
        for name, box in self._panel_boxes():
            task = scene.task(name)
            if name == REST:
                yield from panels.resting(box, *instructions.about_rest(scene), style)
            elif scene.calm:
                yield from panels.standing(box, task, scene.standing_seed, style, scene.language)
            elif scene.phase is Phase.TASK:
                problem = task.problem_at(scene.seed, scene.task_s, scene.paces_s.get(name))
                yield from panels.working(box, task, problem, style, scene.language)
            else:
                yield from panels.waiting(box, task, style)

    def foremost(self) -> Strokes:
        """The standby's dimming, and what must be seen in spite of it."""
        scene, style, colours = self.scene, self.style, self.style.theme
        if scene.notice and scene.night:
            yield from self._notice()
        if scene.dark:
            yield Veil(self._page, "black", _DARKNESS[scene.night, scene.calm])
        if scene.unheard:
            yield from self._unheard()
        if scene.ringing:
            words, height = scene.worded("Calling for help"), style.unit * 3.2
            box, _ = self._header.cut_right(chip_width(words, height))
            box = box.at_most(box.width, height)
            yield from badge(box, "mdi6.bell-ring", words, colours.bad, colours.on_accent)
        if scene.notice and not scene.night:
            yield from self._notice()

    def _placed(self) -> Placed:
        if self.scene.view is None or self.scene.message:
            return []
        return place_tiles(self.scene.view, self._stage, self.style)

    def _panel_boxes(self) -> list[tuple[str, Box]]:
        scene = self.scene
        if scene.view is None or (scene.notice and scene.phase is Phase.WAIT):
            return []
        if not scene.active_tasks or (scene.about_to_say and scene.phase is Phase.READ):
            return []
        count, unit = len(scene.active_tasks), self.style.unit
        area = self._panels.at_most(unit * (42 * count + 16 * scene.rest_picks), unit * 14)
        rest = []
        if scene.rest_picks:
            box, area = area.cut_right(unit * 15, self.style.gap)
            rest = [(REST, box)]
        return [*zip(scene.active_tasks, area.row(count, self.style.gap), strict=True), *rest]

    def _view(self, view: View) -> Strokes:
        yield from self._heading(view)
        if view.layout is Layout.KEYBOARD:
            row, caption = suggestion_row(self._stage, self.style)
            yield from unsaid.suggestions(row, caption, self.scene, self.style)
        marked_last = sorted(self._placed(), key=lambda p: p[0].cued or p[0].key == self.scene.wish)
        size_px = label_px(marked_last, self.scene, self.style)
        for tile, box in marked_last:
            yield from tile_strokes(tile, box, size_px, self.scene, self.style)
        around = self._stage.inset(-self.style.gap * 0.9)
        if self.scene.unheard:
            yield Veil(
                around, self.background, _UNHEARD_VEIL if self.scene.notice else _BY_HAND_VEIL
            )
        elif view.cue is not None and not any(tile.cued for tile in view.tiles):
            yield Veil(around, self.background, _BEHIND_CUE_VEIL)
            yield from self._cue(view.cue)
        elif self.scene.phase is Phase.TASK and not self.scene.dark:
            yield Veil(around, self.background, _WORKING_VEIL)

    def _heading(self, view: View) -> Strokes:
        style, colours = self.style, self.style.theme
        aside, box = self._header.cut_right(style.unit * 28, style.gap * 2)
        if view.layout is Layout.QUESTION:
            question = self._question
            if (tile := self.scene.about_to_say) and not self.scene.ringing:
                _, question = question.cut_top(self._header.height, style.gap / 2)
                if self.scene.phase is not Phase.READ:
                    yield from unsaid.reminder(self._header, tile, self.scene, style)
            yield Text(question, " ".join(view.path), style.type_px(4), colours.text, True)
            return
        if self.scene.about_to_say and self.scene.phase is not Phase.READ:
            room = box if self.scene.ringing else self._header
            yield from unsaid.reminder(room, self.scene.about_to_say, self.scene, style)
            return
        if view.text and not (self.scene.asked or self.scene.ringing):
            yield from unsaid.sentence(self._header, view, self.scene, style)
            return
        if view.layout is Layout.KEYBOARD:
            yield from unsaid.sentence(box, view, self.scene, style)
        else:
            path = " › ".join(view.path)
            yield Text(box, path, style.type_px(2.2), colours.text, True, LEFT, keep_end=True)
        if self.scene.asked and not self.scene.ringing:
            yield style.card(aside, colours.accent)
            question = aside.inset(style.unit * 0.8, style.edge_px)
            yield Text(question, self.scene.asked, style.type_px(1.7), colours.text, keep_end=True)
        elif self.scene.last_said and not self.scene.ringing:
            when = f" ({self.scene.last_said_at})" if self.scene.last_said_at else ""
            said = f"{self.scene.worded('Last said')}{when}: {quoted(self.scene.last_said)}"
            lines = [said, *self._in_answer_to()]
            for line, words in zip(aside.grid(len(lines), 1, 0), lines, strict=True):
                yield Text(line, words, style.unit * 1.5, colours.muted, align=RIGHT)

    def _in_answer_to(self) -> list[str]:
        """A line that gives the last message's question, if it had one."""
        question = self.scene.last_answered
        return [f"{self.scene.worded('In answer to')} {quoted(question)}"] if question else []

    def _unheard(self) -> Strokes:
        """A sign over the tiles, and for a fault a red frame, to be seen from the door."""
        scene, style = self.scene, self.style
        colour = style.theme.bad if scene.fault else style.theme.muted
        colour = blend(colour, "#000000", _NIGHT_SIGN) if scene.night else colour
        if scene.fault:
            yield Plate(self._page, None, 0, colour, style.unit * 0.6)
        if scene.notice and self._placed():
            box = self._stage.at_most(style.unit * 80, style.unit * 27)
            words, art = box.cut_bottom(box.height * 0.24)
            yield Pictogram(art.square(), "mdi6.account-voice-off", colour)
            cannot = scene.worded("Talking and calling for help do not work now")
            yield Plate(words, self.background, style.unit)
            yield Text(words, cannot, style.type_px(2.8), colour, bold=True)

    def _cue(self, name: str) -> Strokes:
        """A cue that no tile stands for, which is usually rest."""
        style, task = self.style, self.scene.task(name)
        box = self._stage.at_most(style.unit * 46, style.unit * 15)
        yield style.card(box.inset(-style.edge_px * 2), fill=style.theme.text)
        yield style.card(box)
        art, words = box.inset(style.unit * 2.5).cut_left(style.unit * 8, style.unit * 2)
        title, below = words.cut_top(words.height * 0.55)
        yield Pictogram(art, task.pictogram, style.theme.text)
        yield Text(title, task.title, style.type_px(4), style.theme.text, True, LEFT)
        yield Text(below, task.instruction, style.type_px(1.7), style.theme.muted, align=LEFT)

    def _message(self) -> Strokes:
        style, colours = self.style, self.style.theme
        yield style.card(self._stage, colours.caution if self.scene.unverified else colours.good)
        box = self._stage.inset(style.unit * 3, style.unit * 1.5)
        if self.scene.unverified:
            words, height = self.scene.worded("Unverified: this may be chance"), style.unit * 3
            foot, box = box.cut_bottom(height, style.gap)
            foot = foot.at_most(chip_width(words, height), height)
            yield from badge(foot, "mdi6.alert", words, colours.caution, colours.on_accent)
        if self.scene.message == self.scene.last_said:  # not so for a question with no answer
            words, height = self.scene.worded("Just said"), style.unit * 3
            header = self._header.at_most(self._header.width, height)
            head, beside = header.cut_left(chip_width(words, height), style.gap * 2)
            yield from badge(head, "mdi6.volume-high", words, colours.good, colours.on_accent)
            for line in [] if self.scene.ringing else self._in_answer_to():
                yield Text(beside, line, style.type_px(2.2), colours.text, align=LEFT)
        yield Text(box, self.scene.message, style.type_px(7.5), colours.text, bold=True)

    def _instruction(self) -> Strokes:
        scene, style = self.scene, self.style
        size_px = min(style.type_px(1.8), self._prompt.height * 0.75)
        prompt, words = self._prompt, instructions.instruction(scene)
        if words and scene.phase is Phase.READ and not scene.calm:
            new = instructions.new_round(scene)
            width = min(text_width(new, size_px * 0.83, True), prompt.width * 0.45)
            box, prompt = prompt.cut_left(width, style.gap * 2)
            yield Text(box, new, size_px * 0.83, style.theme.text, True, LEFT)
        yield Text(prompt, words, size_px, style.theme.text, align=LEFT)
        if not scene.notice:
            yield Text(
                self._aside,
                instructions.hint(scene),
                size_px * 0.83,
                style.theme.muted,
                align=RIGHT,
            )

    def _notice(self) -> Strokes:
        """As large as it can be without hiding anything that the patient is using."""
        scene, style, colours = self.scene, self.style, self.style.theme
        if scene.view is None and not scene.message:
            yield Text(
                self._page.inset(style.unit * 10), scene.notice, style.type_px(3.6), colours.text
            )
            return
        if scene.phase is Phase.WAIT and scene.active_tasks:
            box, size_px = self._panels, style.type_px(2.8)
        elif scene.phase is Phase.WAIT:  # nobody listens, so the line has no instruction
            box, size_px = self._line, style.type_px(2)
        else:
            box, size_px = self._aside.inset(0, 1), style.type_px(1.4)
        yield style.card(box, colours.caution, blend(colours.caution, colours.background, 0.12))
        yield Text(box.inset(style.unit, style.edge_px), scene.notice, size_px, colours.text)
