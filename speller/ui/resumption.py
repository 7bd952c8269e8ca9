"""Keep a checkpoint of a workspace, and bring a new workspace back to one."""

from dataclasses import replace

from PySide6.QtCore import QObject, QTimer

from speller.bedside.checkpoint import Checkpoint, key_of, save_checkpoint
from speller.ui.workspace import SET_UP, Workspace

RETRY_MS = 5000
NOT_SAVED = "A restart may not go on from here."


class Resumption(QObject):
    """Saves its workspace's checkpoint whenever that changes, and restores one after a restart."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._bedside = workspace, workspace.bedside
        self._kept: Checkpoint | None = None
        self._resuming = False
        self._retry = QTimer(self, singleShot=True, interval=RETRY_MS)
        self._retry.timeout.connect(self._listen)
        workspace.talk.jobs.failed.connect(self._try_again)
        workspace.timer.timeout.connect(self.keep)

    def restore(self, checkpoint: Checkpoint) -> None:
        """Go back to the checkpoint. The profile has already restored the draft and messages."""
        workspace, bedside = self._workspace, self._bedside
        if checkpoint.skipped_night == bedside.night.evening:
            bedside.night.skip(True)
        if checkpoint.asleep:
            bedside.switchboard.menu_switch.sleep(checkpoint.asleep)
        if checkpoint.calling:
            bedside.announcer.ring_again()
        if checkpoint.locked:
            workspace.lock.lock()
        if checkpoint.full_screen:
            workspace.stage.fill_monitor(True)
        if checkpoint.listening:
            self._resuming = True
            self._listen()

    def keep(self) -> None:
        """Save the checkpoint, if it has changed."""
        trying = self._workspace.talk.jobs.busy or self._retry.isActive()
        if self._bedside.loop or self._workspace.tabs[SET_UP].isChecked() or not trying:
            self._resuming = False  # it worked, or someone has taken over
            self._retry.stop()
        self._save(self._now())

    def close(self, *, paused: bool) -> None:
        """Save a last checkpoint before the workspace shuts down."""
        self._retry.stop()
        self._save(replace(self._now(), listening=False, calling=False) if paused else self._now())

    def _now(self) -> Checkpoint:
        workspace, bedside = self._workspace, self._bedside
        return Checkpoint(
            key_of(bedside.profile),
            listening=bool(bedside.talk or workspace.talk.jobs.busy or self._retry.isActive()),
            asleep=bedside.switchboard.menu_switch.asleep,
            calling=bedside.speaker.ringing,
            locked=workspace.lock.locked,
            full_screen=workspace.stage.shares_monitor,
            skipped_night=bedside.night.evening if bedside.night.skipped else None,
        )

    def _save(self, checkpoint: Checkpoint) -> None:
        if checkpoint != self._kept:
            self._kept = checkpoint
            with self._bedside.troubles.guarding("checkpoint", NOT_SAVED):
                save_checkpoint(checkpoint)

    def _listen(self) -> None:
        """Start talking, or retry later. Once a source is open, it waits for its sensor itself."""
        talk = self._workspace.talk
        if not (talk.jobs.busy or self._bedside.loop):
            talk.start()
            if not talk.jobs.busy:
                self._try_again()

    def _try_again(self) -> None:
        if self._resuming:
            self._retry.start()
