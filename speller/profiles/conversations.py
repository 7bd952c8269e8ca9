"""The raw signal of conversations, kept for troubleshooting within a limit of disk space."""

import uuid
from datetime import datetime
from pathlib import Path


class ConversationStore:
    """These files mark when trials began, but never what was shown or said."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def new_path(self) -> Path:
        return self.folder / f"{datetime.now():%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:6]}.snirf"

    def trim(self, limit_mb: float) -> None:
        """Delete the oldest until the rest fit."""
        room_mb = limit_mb
        for path in sorted(self.folder.glob("*.snirf"), reverse=True):
            room_mb -= _size_mb(path)
            if room_mb < 0:
                path.unlink(missing_ok=True)


def recordings_mb(folder: Path) -> float:
    return sum(map(_size_mb, folder.glob("*.snirf")))


def _size_mb(path: Path) -> float:
    try:
        return path.stat().st_size / 1e6
    except FileNotFoundError:  # trimmed meanwhile, by the thread that saves recordings
        return 0.0
