"""What the screen asks the patient to do."""

from drivers.recording import REST
from speller.sessions.timing import Phase
from speller.switches.switch import Layout, Role, View
from speller.ui.patient.scene import Scene


def instruction(scene: Scene) -> str:
    view = scene.view
    if view is None or scene.message or scene.phase is Phase.WAIT:
        return ""
    if scene.phase is Phase.SETTLE:
        return _resting(scene).capitalize()
    if view.cue == REST:
        return f"This time, {_resting(scene)}"
    if scene.phase is Phase.TASK:
        return "Do your task"
    return _reading(view)


def hint(scene: Scene) -> str:
    view = scene.view
    if view is None or view.cue is not None or scene.message or scene.phase is Phase.WAIT:
        return ""
    if view.otherwise is not None:
        return f"Anything else: {scene.task(view.otherwise).title}"
    if view.layout is Layout.STANDBY:
        reason = "Not now?"
    elif _is_scanning(view):
        reason = "Not lit?"
    else:
        reason = "No answer?" if view.layout is Layout.QUESTION else "Nothing to say?"
    return f"{reason} {_resting(scene).capitalize()}."


def _reading(view: View) -> str:
    if view.cue is not None:
        return "Find the marked tile, and note its task"
    if view.layout is Layout.STANDBY:
        return "To wake the screen, do the task shown"
    if _is_scanning(view):
        return "If what you want is lit, note its task"
    wanted = "your answer" if view.layout is Layout.QUESTION else "what you want"
    return f"Find {wanted}, and note its task"


def _is_scanning(view: View) -> bool:
    """A switch that keeps a belief never scans, though it may leave a useless key unlit."""
    tiles = [tile for tile in view.tiles if tile.role is not Role.BLANK]
    return any(tile.task is None for tile in tiles) and all(tile.belief is None for tile in tiles)


def _resting(scene: Scene) -> str:
    return "just rest" if scene.rest == REST else "think through the alphabet"
