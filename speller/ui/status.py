"""The one status: can the patient be heard right now, and if not, why, and what to do."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Literal

from drivers.recording import Origin
from speller.bedside.bedside import Bedside
from speller.bedside.readiness import model_refusal
from speller.errors import EXPECTED_ERRORS, explain
from speller.switches.switch import Activity
from speller.tasks.translations import tr, tr_fault, tr_noop
from speller.voice.problems import is_silencing

QUIET_S = 300.0  # for which a lasting warning can be dismissed
REFUSAL_KEPT_S = 2.0  # finding it reads the disk

HEARD = "● The patient can be heard"
NOT_HEARD = "✕ The patient cannot be heard"
ONLY_SHOWN = "▲ Messages are shown, but not heard"
CALLING = "▲ The patient is calling"
BANNERS = {
    Origin.SENSOR: "",
    Origin.SIMULATED: "Simulated person: these are nobody's words",
    Origin.RECORDED: "Recorded person: these are nobody's words",
}

UNSEEN = "The patient cannot see their screen, so they cannot talk or call for help."
NO_SWITCH = "The patient's switch works only on the Talk page, so they cannot call for help."
NO_SOURCE = "No sensor has been chosen for this person. An operator does that under Set-up."
PAUSED = "Speller is not listening, so the patient cannot call. Press Start on the Talk page."
PAUSED_IN_FULL_SCREEN = (
    "Speller is not listening, so the patient cannot call. "
    "Leave full screen, then press Start on the Talk page."
)
STARTING = "Speller is getting ready to listen."
CONNECTING = "Speller is waiting for the sensor's signal. Check that the sensor is on."
CALIBRATING = "An operator is calibrating under Set-up. The patient cannot call meanwhile."
STALE = (
    "The model has gone stale, so choosing has slowed down. "
    "An operator should look at the fit, and run a check under Set-up."
)
UNVERIFIED = "This model does not beat chance. Every message is unverified."
MAY_SLEEP = "Speller cannot keep this computer awake. Turn sleep off in the computer's settings."

_ACTIVITIES = {
    Activity.CHOOSING: tr_noop("Choosing"),
    Activity.RESTING: tr_noop("Resting"),
    Activity.STANDBY: tr_noop("Resting, screen dimmed"),
    Activity.PAUSED: tr_noop("Paused by the patient, who can still wake it or call"),
}

Level = Literal["well", "idle", "warning", "alarm"]


class Remedy(StrEnum):
    """What the status bar's button can do about a problem. Each value is the button's text."""

    SHOW = "Show it"
    SET_UP = "Go to Set-up"


@dataclass(frozen=True)
class Status:
    """What the status bar shows. The bar translates the headline, reasons and warnings."""

    level: Level
    headline: str
    activity: str  # the patient's, and the sensor's
    reasons: tuple[str, ...] = ()  # why they cannot be heard; these cannot be dismissed
    warnings: tuple[str, ...] = ()
    dismissed: tuple[str, ...] = ()  # warnings whose cause still lasts
    remedy: Remedy | None = None
    news: str = ""  # the last unread message, where it is not in sight
    hushed: bool = False  # a fault that must not light the room yet

    @property
    def lines(self) -> tuple[str, ...]:
        """All that is to be read, the most pressing first."""
        return (*self.reasons, *self.warnings, *filter(None, [self.news]))

    def in_full_screen(self) -> "Status":
        """For a screen that hides the caregiver's pages."""
        reasons = (PAUSED_IN_FULL_SCREEN if each == PAUSED else each for each in self.reasons)
        return replace(self, reasons=tuple(reasons))


def start_refusal(bedside: Bedside) -> str:
    """Why Start would not work; empty if it would."""
    try:
        refusal = model_refusal(bedside.profile)
    except EXPECTED_ERRORS as error:
        return explain(error)
    return refusal or ("" if bedside.sensor or bedside.profile.settings.source else NO_SOURCE)


class StatusKeeper:
    """Reads the status off a bedside. A dismissed warning returns while its cause lasts."""

    def __init__(self, bedside: Bedside) -> None:
        self._bedside, self._clock = bedside, bedside.surroundings.clock
        self.starting = False
        self._dismissed_s: dict[str, float] = {}  # when each was
        self._occasion: object = None
        self._refusal, self._refusal_due_s = "", 0.0

    def status(self) -> Status:
        """The status at this moment."""
        bedside = self._bedside
        reason, level, remedy = self._hindrance()
        lasting, banner = self._warnings(), tr(BANNERS[bedside.origin])
        self._end_dismissals(lasting)
        warnings = tuple(text for text in lasting if text not in self._dismissed_s)
        if reason:
            headline = NOT_HEARD
        elif is_silencing(bedside.speaker.problem):
            headline, level = ONLY_SHOWN, "warning"
        else:
            headline = f"▲ {banner}" if banner else HEARD
            level = "warning" if banner or warnings else "well"
        doing = _patient_state(bedside)
        if bedside.speaker.ringing:  # and it still says whether they can go on talking
            headline, level, doing = CALLING, "alarm", tr_fault(headline)
        night = tr("Night mode") if bedside.night.active and not bedside.in_cued_run else ""
        return Status(
            "warning" if level == "idle" and (warnings or banner) else level,
            headline,
            "   ".join(filter(None, (night, doing, _sensor_state(bedside)))),
            tuple(filter(None, (reason, "" if banner in headline else f"{banner}."))),
            warnings,
            tuple(self._dismissed_s),
            remedy or (Remedy.SET_UP if STALE in warnings else None),
            hushed=bedside.fault_is_hushed and not bedside.speaker.ringing,
        )

    def dismiss(self) -> None:
        """Drop the warnings about past events, and hide the lasting ones for `QUIET_S`."""
        self._bedside.troubles.dismiss()
        self._dismissed_s = dict.fromkeys(self._warnings(), self._clock())

    def look_again(self) -> None:
        """Forget the cached reason why Start would not work, as something stored may be new."""
        self._refusal_due_s = 0.0

    def _hindrance(self) -> tuple[str, Level, Remedy | None]:
        bedside = self._bedside
        if bedside.fault:
            return bedside.fault, "alarm", None
        if bedside.unseen:
            return NO_SWITCH if bedside.by_switch else UNSEEN, "warning", Remedy.SHOW
        if bedside.in_cued_run:
            return CALIBRATING, "idle", None
        if bedside.talk:
            return "" if bedside.talk.sensor.feed.live else CONNECTING, "warning", None
        if bedside.by_switch:
            return "", "well", None
        if self.starting:
            return STARTING, "idle", None
        if self._clock() >= self._refusal_due_s:
            self._refusal = start_refusal(bedside)
            self._refusal_due_s = self._clock() + REFUSAL_KEPT_S
        if self._refusal:
            return self._refusal, "idle", Remedy.SET_UP
        return PAUSED, "warning", None

    def _warnings(self) -> list[str]:
        bedside, talk = self._bedside, self._bedside.talk
        found = (
            bedside.speaker.problem,
            *reversed(bedside.troubles.messages),  # the newest is likeliest to be looked for
            bedside.sensor.source.doubt if bedside.sensor else "",
            UNVERIFIED if talk and not talk.model.card.score.usable else "",
            STALE if talk and bedside.switchboard.menu_switch.stale else "",
            MAY_SLEEP if bedside.may_sleep else "",
        )
        return list(dict.fromkeys(filter(None, found)))

    def _end_dismissals(self, lasting: list[str]) -> None:
        """All return with a call or a new start, and one about the voice with any message."""
        bedside = self._bedside
        occasion = (bedside.announcer.calls[-1:], bedside.loop, bedside.announcer.last)
        if isinstance(before := self._occasion, tuple):
            if (occasion[0] and occasion[0] != before[0]) or bedside.loop is not before[1]:
                self._dismissed_s.clear()
            elif bedside.announcer.last is not before[2]:
                self._dismissed_s.pop(bedside.speaker.problem, None)
        self._occasion = occasion
        self._dismissed_s = {
            text: at_s
            for text, at_s in self._dismissed_s.items()
            if text in lasting and self._clock() - at_s < QUIET_S
        }


def _sensor_state(bedside: Bedside) -> str:
    if bedside.sensor is None:
        return tr("○ No sensor")
    if bedside.sensor.feed.fault or bedside.fault:
        return tr("✕ Sensor problem")
    if not bedside.sensor.feed.live:
        return tr("○ Connecting…")
    if failed := bedside.talk.failed_pairs if bedside.talk else 0:
        return tr("▲ {failed} of the sensor's pairs failed", failed=failed)
    return tr("● Sensor connected")


def _patient_state(bedside: Bedside) -> str:
    if bedside.in_cued_run:
        return tr("Calibrating")
    if bedside.fault or bedside.unseen or (bedside.talk and not bedside.talk.sensor.feed.live):
        return tr("Waiting")
    if bedside.announcer.showing and (bedside.talk or bedside.by_switch):
        return tr("Message on screen")
    if bedside.talk is None:
        return tr("Choosing by switch") if bedside.by_switch else tr("Not listening")
    if bedside.switchboard.question:
        return tr("Answering")
    if bedside.switchboard.open_question:
        return tr("Replying")
    return tr(_ACTIVITIES[bedside.switchboard.menu_switch.activity])
