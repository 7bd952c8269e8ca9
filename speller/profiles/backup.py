"""One file that holds a whole person: a zip of their folder. Opening it runs no code from it."""

import json
import re
import shutil
import tempfile
import zipfile
import zlib
from pathlib import Path

from decoding.progress import Progress
from fileio.atomic import replacing
from speller.errors import SpellerError
from speller.home import make_private_folder, people_folder
from speller.profiles.profile import LONGEST_NAME, Profile, exists, folder_for
from speller.storage import refuse_newer

VERSION = 1
SUFFIX = ".speller"
MANIFEST = "backup.json"
MOST_FILES = 100_000
MOST_BYTES = 32 * 2**30
MOST_DOCUMENT_BYTES = 256 * 2**20  # for a file that is read whole

# Only names such as the app gives its own files: none climbs out, or is a device on Windows.
_PART = r"(?!(?i:con|prn|aux|nul|com\d|lpt\d)\b)\w[\w.-]{0,120}"
_OWN_FILE = re.compile(rf"({_PART}/){{0,4}}{_PART}", re.ASCII)


def back_up(profile: Profile, path: Path, progress: Progress | None = None) -> None:
    """All but the raw signal of conversations, which is large and which nothing depends on."""
    files = {
        name: file
        for file in sorted(profile.folder.rglob("*"))
        if file.is_file()
        and _OWN_FILE.fullmatch(name := file.relative_to(profile.folder).as_posix())
        if file.parent != profile.conversations.folder
    }
    with (
        replacing(path) as scratch,
        zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive,
    ):
        archive.writestr(MANIFEST, json.dumps({"version": VERSION}))
        for done, (name, file) in enumerate(files.items()):
            if progress:
                progress(done, len(files))
            archive.write(file, name)


def restore(path: Path, progress: Progress | None = None) -> Profile:
    """Add the person in a backup. If the name is taken, they get a number: nobody is replaced."""
    people = make_private_folder(people_folder())
    with tempfile.TemporaryDirectory(prefix=".restoring-", dir=people) as scratch:
        folder = make_private_folder(Path(scratch) / "person")
        try:
            with zipfile.ZipFile(path) as archive:
                _unpack(path, archive, folder, progress)
        except (zipfile.BadZipFile, zlib.error, EOFError, LookupError, ValueError, TypeError):
            raise _not_a_backup(path, "it is damaged, cut short, or some other file") from None
        except RuntimeError:
            raise _not_a_backup(path, "it is locked, or packed in an unknown way") from None
        try:
            profile = Profile(folder)
            _check_whole(profile)
        except (SpellerError, FileNotFoundError) as error:
            raise _not_a_backup(path, "a part of it is damaged or from a newer Speller") from error
        profile.change(name=_free_name(profile.name))
        return Profile(folder.rename(folder_for(profile.name)))


def _unpack(path: Path, archive: zipfile.ZipFile, folder: Path, progress: Progress | None) -> None:
    members = [member for member in archive.infolist() if not member.is_dir()]
    size = sum(member.file_size for member in members)
    if len(members) > MOST_FILES or size > MOST_BYTES or any(map(_too_large, members)):
        raise _not_a_backup(path, f"it is over the limit of {MOST_FILES:,} files or 32 GB")
    if not all(_OWN_FILE.fullmatch(member.filename) for member in members):
        raise _not_a_backup(path, "it holds files that Speller did not write")
    refuse_newer(path, json.loads(archive.read(MANIFEST))["version"], VERSION)
    if size > shutil.disk_usage(folder).free:
        raise SpellerError(f"{path} needs {size / 2**20:,.0f} MB. Free some space and try again.")
    for done, member in enumerate(members):
        if progress:
            progress(done, len(members))
        if member.filename != MANIFEST:
            make_private_folder((folder / member.filename).parent)
            archive.extract(member, folder)


def _too_large(member: zipfile.ZipInfo) -> bool:
    return member.filename.endswith(".json") and member.file_size > MOST_DOCUMENT_BYTES


def _check_whole(profile: Profile) -> None:
    profile.menus.load()
    profile.history.entries()
    profile.runs.all()
    profile.models.in_use()
    for number in profile.models.numbers():
        profile.models.card(number)


def _free_name(name: str) -> str:
    free, number = name, 1
    while exists(free) or folder_for(free).exists():
        number += 1
        free = f"{name[: LONGEST_NAME - 8]} ({number})"
    return free


def _not_a_backup(path: Path, why: str) -> SpellerError:
    return SpellerError(f"{path} cannot be restored: {why}. Choose a backup that Speller made.")
