"""When a phone is told: of a call until it is answered, and of a sensor that stays lost."""

import threading
from concurrent.futures import Future
from dataclasses import dataclass, replace
from datetime import datetime

from drivers.recording import Origin
from speller.bedside.bedside import Bedside
from speller.bedside.notifications import (
    NO_APPRISE,
    Notifications,
    apprise_is_installed,
    load_notifications,
    send,
)
from speller.errors import explain
from speller.profiles.history import OWN_ROUTES, Entry
from speller.tasks.translations import tr, tr_noop

LOST_FOR_S = 15.0  # most breaks in a stream mend themselves sooner
RETRY_AFTER_S = (5.0, 15.0, 30.0, 60.0)  # and the last again, for as long as the cause lasts
TOPIC, SETTING = "notification", "notification setting"
CALL = tr_noop("A call for help at {time:%H:%M}.")
CALL_WITH_WORDS = tr_noop("A call for help at {time:%H:%M}: “{words}”")
LOST = tr_noop(
    "The sensor has a problem at {time:%H:%M}. The patient cannot talk or call for help."
)
RETRYING = "A notification was not sent. Speller keeps trying. {why}"
NEVER_SENT = "The last notification was never sent. {why} Then send a test."

_LOST_SENSOR = "lost sensor"
_Cause = Entry | str


@dataclass
class _Delivery:
    cause: _Cause
    address: str
    text: str
    due_s: float = 0.0
    failures: int = 0
    why: str = ""  # why the last try failed
    sending: Future[None] | None = None


class Notifier:
    """Sends a bedside's calls and sensor faults, with retries. A stand-in's are never sent."""

    def __init__(self, bedside: Bedside) -> None:
        self._bedside, self._clock = bedside, bedside.surroundings.clock
        self._troubles = bedside.troubles
        self.settings = Notifications()
        self._told: list[_Cause] = []
        self._deliveries: list[_Delivery] = []
        self._well_s = self._clock()  # when the sensor last had no fault
        self.reload()

    def reload(self) -> None:
        """Put the stored settings in force, also for notifications that are still unsent."""
        with self._troubles.guarding(SETTING, "No notifications are sent."):
            self.settings = load_notifications()
        if self.settings.on and not apprise_is_installed():
            self._troubles.report(SETTING, NO_APPRISE)
        unsent = [delivery.cause for delivery in self._deliveries]
        self._told, self._deliveries = [cause for cause in self._told if cause not in unsent], []
        self._troubles.clear(TOPIC)

    def tick(self) -> None:
        """Queue new notifications and advance the pending ones, without waiting for the network."""
        causes = self._causes()
        for cause in causes:
            if cause not in self._told:
                text = self._text(cause)
                self._deliveries += [_Delivery(cause, to, text) for to in self.settings.addresses]
        self._told = causes
        for delivery in list(self._deliveries):
            self._advance(delivery, wanted=delivery.cause in causes)

    def _causes(self) -> list[_Cause]:
        bedside = self._bedside
        if not (bedside.talk and bedside.fault):
            self._well_s = self._clock()
        if not self.settings.on or bedside.origin is not Origin.SENSOR:
            return []
        calls = (call for call in bedside.announcer.calls if call.route in OWN_ROUTES)
        causes: list[_Cause] = [replace(call, withdrawn=False) for call in calls]  # the same call
        if self.settings.lost_sensor and self._clock() - self._well_s > LOST_FOR_S:
            causes.append(_LOST_SENSOR)
        return causes

    def _text(self, cause: _Cause) -> str:
        if isinstance(cause, str):
            return tr(LOST, time=datetime.now())
        wording = CALL_WITH_WORDS if self.settings.with_words else CALL
        return tr(wording, time=cause.time, words=cause.text)

    def _advance(self, delivery: _Delivery, *, wanted: bool) -> None:
        if delivery.sending:
            if delivery.sending.done():
                self._take_reply(delivery, delivery.sending.exception())
        elif not wanted:
            self._deliveries.remove(delivery)
            self._troubles.report(TOPIC, NEVER_SENT.format(why=delivery.why))
        elif self._clock() >= delivery.due_s:
            delivery.sending = _sent_apart(delivery.address, self.settings.place, delivery.text)

    def _take_reply(self, delivery: _Delivery, error: BaseException | None) -> None:
        delivery.sending = None
        if error:
            wait_s = RETRY_AFTER_S[min(delivery.failures, len(RETRY_AFTER_S) - 1)]
            delivery.due_s, delivery.why = self._clock() + wait_s, explain(error)
            delivery.failures += 1
        else:
            self._deliveries.remove(delivery)
        if why := next((each.why for each in self._deliveries if each.why), ""):
            self._troubles.report(TOPIC, RETRYING.format(why=why))
        else:
            self._troubles.clear(TOPIC)


def _sent_apart(address: str, place: str, text: str) -> Future[None]:
    """On a thread of its own, so that a service that hangs holds up no other, nor closing."""
    reply: Future[None] = Future()

    def work() -> None:
        try:
            send(address, place, text)
        except Exception as error:
            reply.set_exception(error)
        else:
            reply.set_result(None)

    threading.Thread(target=work, name="notification", daemon=True).start()
    return reply
