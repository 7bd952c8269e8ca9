"""What the screen asks the patient to do."""

from drivers.recording import REST
from speller.sessions.timing import Phase
from speller.switches.switch import Layout, Role, View
from speller.ui.patient.scene import Scene

_WAKING = "To wake the screen, do the task shown"
_BEGINNING = "Follow one tile for several rounds: do its task while the bar fills"
_CHANGING = "Tasks change every round"


def instruction(scene: Scene) -> str:
    """The main line under the tiles, in the patient's language; empty if none applies."""
    view = scene.view
    if scene.message:
        return "" if scene.unheard else scene.worded("The tiles will be back in a moment")
    if view is None or scene.phase is Phase.WAIT:
        return ""
    if scene.calm:  # the same in every phase, and no order to anyone who is resting
        return scene.worded(_BEGINNING)
    if scene.phase is Phase.SETTLE or view.cue == REST:
        return _resting(scene)
    return scene.worded("Do your task" if scene.phase is Phase.TASK else _reading(view, scene))


def new_round(scene: Scene) -> str:
    """What stands before the instruction while it is time to read."""
    return scene.worded(_CHANGING if scene.dealt else "New round")


def about_rest(scene: Scene) -> tuple[str, str]:
    """For rest's panel: when to rest, and that someone who only rests says nothing."""
    harmless = "Rest alone never chooses" if scene.rest == REST else "This alone never chooses"
    return scene.worded("If your tile shows this"), scene.worded(harmless)


def hint(scene: Scene) -> str:
    """The line beside the instruction, on what to do if no tile is wanted; or empty."""
    view = scene.view
    if view is None or view.cue is not None or scene.message or scene.phase is Phase.WAIT:
        return ""
    if view.otherwise is not None:
        return f"{scene.worded('Anything else')}: {scene.task(view.otherwise).title}"
    if scene.about_to_say and scene.rest_picks:  # its warning says not to just rest
        return ""
    if scene.calm and scene.rest_picks:  # "Just rest" would seem to pick the tiles marked Rest
        return scene.worded("Tasks change every round, so rest alone never chooses.")
    always = f", {scene.worded('every round')}" if scene.rest_picks else ""
    return f"{scene.worded(_reason_to_rest(view))} {_resting(scene)}{always}."


def _reason_to_rest(view: View) -> str:
    if view.layout is Layout.STANDBY:
        return "Not now?"
    if _is_scanning(view):
        return "Not lit?"
    return "No answer?" if view.layout is Layout.QUESTION else "Nothing to say?"


def _reading(view: View, scene: Scene) -> str:
    if view.cue is not None:
        return "Find the marked tile, and note its task"
    if view.layout is Layout.STANDBY and not scene.dealt:
        return _WAKING
    if _is_scanning(view):
        return "If what you want is lit, note its task"
    if view.layout is Layout.QUESTION:
        return "Find your answer, and note its task"
    return "Find what you want, and note its task"


def _is_scanning(view: View) -> bool:
    """A switch that keeps a belief never scans, though it may leave a useless key unlit."""
    tiles = [tile for tile in view.tiles if tile.role is not Role.BLANK]
    return any(tile.task is None for tile in tiles) and all(tile.belief is None for tile in tiles)


def _resting(scene: Scene) -> str:
    return scene.worded("Just rest" if scene.rest == REST else "Think through the alphabet")
