"""Errors that are the user's to mend, and how they are worded."""

import errno

from decoding.errors import DecodingError
from drivers.errors import DriverError
from fileio.errors import FileError
from speller.tasks.translations import tr, tr_fault


class SpellerError(Exception):
    """Bad input or stored data. The text says what, why, and what to do."""


EXPECTED_ERRORS = (SpellerError, DriverError, FileError, DecodingError, OSError)

_ADVICE = {
    errno.ENOSPC: "the disk is full. Free some space and try again",
    errno.EROFS: "the folder is read-only. Choose another, or make it writable",
    errno.EACCES: "permission is denied. Close it in other programs, or choose another place",
    errno.EPERM: "permission is denied. Choose another place, or change its permissions",
    errno.ENOENT: "there is no such file or folder. Check the name",
    errno.ENODEV: "this drive is not connected. Connect it and try again",
    errno.EISDIR: "this is a folder. Name a file",
    errno.ENOTDIR: "a part of this path is a file, not a folder. Check the name",
    errno.EEXIST: "a file is in the way. Move it, or choose another place",
    errno.ENAMETOOLONG: "the name is too long. Choose a shorter one",
    errno.EFBIG: "the file is too large for this disk. Choose another place",
    errno.EDQUOT: "your share of the disk is full. Free some space and try again",
}


def explain(error: BaseException) -> str:
    """One message in the caregiver's language, with no traceback."""
    if isinstance(error, OSError):
        cause = _ADVICE.get(error.errno or 0, error.strerror or str(error))
        return f"{error.filename or tr('A file cannot be read or written')}: {tr(cause)}."
    if isinstance(error, EXPECTED_ERRORS):
        return tr_fault(str(error))
    kind = type(error).__name__
    return tr("Something went wrong inside Speller ({kind}). The log has the details.", kind=kind)
