"""Start Qt, allow only one copy, and catch what would otherwise end a long day's run."""

import gc
import logging
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from types import TracebackType

from filelock import FileLock, Timeout
from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QWidget

from assets import ASSETS
from speller import __version__
from speller.errors import SpellerError, explain
from speller.home import home_folder, make_private_folder, start_logging
from speller.tasks.translations import tr, tr_noop
from speller.ui.controls import tell
from speller.ui.retranslation import first_language, use_language
from speller.ui.theme import apply_theme
from speller.ui.window import Window

log = logging.getLogger(__name__)

ALREADY_RUNNING = tr_noop(
    "Speller is already open on this computer. Use that window, or close it first."
)
REFUSAL_SHOWN_MS = 5000
FULL_COLLECTION_EVERY = 300  # of the collections, which come once a second


def run_app(begin: Callable[[Window], object], *, unattended: bool = False) -> None:
    """Open the window, hand it to `begin`, and return when it has closed.

    An `unattended` second copy shows nothing, since that would cover the first one's tiles.
    """
    app = make_application()
    with _only_copy(app, unattended) as problem:
        start_logging()
        use_language(first_language())
        window = Window()
        _catch_errors(window)
        collect_garbage_on(app)
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, lambda *_: QTimer.singleShot(0, window.close_now))
        window.showMaximized()  # first, or it would come up over the patient's full screen
        begin(window)
        window.people.recover_recordings()
        if problem:
            window.warn("data folder", tr("Nothing can be saved. {problem}", problem=problem))
        app.exec()


def make_application() -> QApplication:
    """Return the process's QApplication, with Speller's name, icon and dark theme."""
    app = QApplication.instance() or QApplication(["speller"])
    assert isinstance(app, QApplication)
    app.setApplicationName("Speller")
    app.setApplicationVersion(__version__)
    app.setWindowIcon(QIcon(str(ASSETS / "icon.svg")))
    apply_theme("dark")
    return app


def collect_garbage_on(owner: QObject) -> None:
    """Collect garbage only on `owner`'s thread: Qt crashes if a worker frees its objects."""
    gc.disable()
    turns = count(1)
    timer = QTimer(owner, interval=1000)
    timer.timeout.connect(lambda: gc.collect(1 if next(turns) % FULL_COLLECTION_EVERY else 2))
    timer.start()


@contextmanager
def _only_copy(app: QApplication, unattended: bool) -> Iterator[str]:
    """Hold the single-instance lock, and yield why the data folder cannot be written, or "".

    An unwritable folder is not an error here, since the patient must still be able to talk.
    """
    lock, problem = FileLock(home_folder() / "app.lock"), ""
    try:
        make_private_folder(home_folder())
        lock.acquire(blocking=False)
    except Timeout:
        if not unattended:
            nowhere = QWidget()
            QTimer.singleShot(REFUSAL_SHOWN_MS, app.quit)
            tell(nowhere, tr(ALREADY_RUNNING)).finished.connect(app.quit)
            app.exec()
        raise SpellerError(tr(ALREADY_RUNNING)) from None
    except OSError as error:
        problem = explain(error)
    try:
        yield problem
    finally:
        lock.release()


def _catch_errors(window: Window) -> None:
    seen: set[object] = set()

    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        place = (kind, trace and trace.tb_frame.f_code, trace and trace.tb_lineno)
        if place not in seen:  # it may recur in every frame
            seen.add(place)
            log.error("An error was not caught", exc_info=(kind, error, trace))
        window.report(error)

    sys.excepthook = hook
