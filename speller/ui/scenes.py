"""From the state of the bedside to what the patient's screen shows."""

import time
from dataclasses import replace
from typing import Any

from drivers.recording import REST
from speller.bedside.bedside import Bedside
from speller.bedside.loop import TrialLoop
from speller.bedside.talk import Talk
from speller.switches.switch import Meaning, SwitchKind, View
from speller.tasks.translations import translated
from speller.ui.patient.scene import Scene

NO_ANSWER = "No reliable answer"
LOST = "The sensor has a problem. Nothing is lost: rest until it is back."
CONNECTING = "Waiting for the sensor…"
STILL_FOR_S = 600  # a calm screen's problems change this often, so they are not learned by heart


def scene_of(bedside: Bedside) -> Scene:
    """What the patient's screen should show at this moment."""
    settings, loop = bedside.profile.settings, bedside.loop
    parts = _in_trials(loop) if loop else _by_hand(bedside)
    if bedside.fault and not parts.get("notice"):
        parts["notice"] = LOST
    parts["notice"] = translated(parts.get("notice", ""), settings.language)
    return Scene(
        paces_s=settings.paces_s,
        ringing=bedside.speaker.ringing,
        text_scale=settings.look.text_scale,
        language=settings.language,
        night=bedside.night.active and not bedside.in_cued_run,
        rest_answers=_rest_answers(bedside),
        unheard=bool(bedside.fault) or not (loop.sensor.feed.live if loop else bedside.by_switch),
        fault=bool(bedside.fault),
        threshold=settings.switch_options.level.threshold,
        **(parts if bedside.in_cued_run else parts | _spoken(bedside)),
    )


def _rest_answers(bedside: Bedside) -> bool:
    """Whether rest can pick tiles. Its panel stays even in a trial that deals it to none."""
    pooled = SwitchKind(bedside.profile.settings.choosing.switch) is SwitchKind.POOLED
    if bedside.talk is None or not pooled or REST not in bedside.talk.model.card.recipe.classes:
        return False
    return bedside.switchboard.options.rest_answers


def _in_trials(loop: TrialLoop) -> dict[str, Any]:
    view, trial, feed = loop.view, loop.trial, loop.sensor.feed
    phase, progress = loop.phase
    wish = loop.wish if isinstance(loop, Talk) else None
    wanted = wish.tile_in(view) if wish and view else None
    return {
        "view": view,
        "tasks": loop.tasks,
        "rest": loop.rest,
        "phase": phase,
        "progress": progress,
        "task_s": feed.now_s - trial.onset_s if trial else 0.0,
        "seed": loop.seed,
        "still_seed": int(feed.now_s // STILL_FOR_S) if feed.live else 0,
        "notice": loop.notice or ("" if feed.live or feed.fault else CONNECTING),
        "wish": wanted.key if wanted else None,
    }


def _by_hand(bedside: Bedside) -> dict[str, Any]:
    if scanner := bedside.scanner:
        now_s = time.monotonic()
        lit = scanner.lit(now_s)
        return {"view": scanner.lit_view(now_s), "wish": lit[0].key if len(lit) == 1 else None}
    return {"view": _without_tasks(bedside.switchboard.view)}


def _without_tasks(view: View) -> View:
    """Nobody is reading the sensor, so nothing may invite the patient to work."""
    tiles = tuple(replace(tile, task=None, belief=None) for tile in view.tiles)
    return replace(view, tiles=tiles, otherwise=None)


def _spoken(bedside: Bedside) -> dict[str, Any]:
    language = bedside.profile.settings.language
    said, parts = bedside.announcer.last, dict[str, Any](asked=bedside.switchboard.open_question)
    if said and said.outcome.meaning not in (Meaning.NO_ANSWER, Meaning.MISTAKE):
        parts["last_said"] = said.outcome.text
        parts["last_answered"] = said.outcome.question
        parts["last_said_at"] = f"{said.time:%H:%M}"
    if said and bedside.announcer.showing:
        answered = said.outcome.meaning is not Meaning.NO_ANSWER
        parts["message"] = said.outcome.text if answered else f"({translated(NO_ANSWER, language)})"
        parts["unverified"] = said.unverified and answered
    return parts
