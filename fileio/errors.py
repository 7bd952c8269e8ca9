"""The one error that `fileio` raises for its users, besides the system's `OSError`."""


class FileError(Exception):
    """A file is too large, or is not readable text. The text says what, why, and what to do."""
