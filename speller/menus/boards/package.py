"""The boards and files in an .obf or an .obz. Members are read in memory, never unpacked."""

import io
import posixpath
import unicodedata
import zipfile
import zlib
from contextlib import suppress
from urllib.parse import unquote

from fileio.errors import FileError
from fileio.text_files import MEGABYTE
from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.boards.schema import Board, Manifest, P, check_values, count_values, parse
from speller.menus.entries import tidy

_HOME_NAMES = ("root", "home", "toppage", "main", "index")
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError)


class Package:
    """An opened board file. `boards` are keyed by member name, or in an .obf by their place."""

    def __init__(self, content: bytes, name: str, encoding: str | None) -> None:
        self.boards: dict[str, Board] = {}
        self.manifest = Manifest()
        self.warnings: list[str] = []
        self._name, self._encoding = name, encoding
        self._values = 0
        self._files = _unzip(content, name) if content.startswith(b"PK") else {}
        self._folded = {_fold(member): member for member in self._files}
        self._base = ""  # the manifest's folder, for a set that was zipped with its folder
        if content.startswith(b"PK"):
            self._read_archive()
        else:
            board = self._parse(content, Board, name)
            self.boards = {str(n): b for n, b in enumerate((board, *board.ext_speller_boards))}
        self._keys = self._index()
        self.root = self._find_root() if self._files else "0"

    def file(self, path: str, beside: str) -> bytes | None:
        """The member at `path`, from the root or from the member `beside`; None if absent."""
        member = self._member(path, beside)
        return self._files[member] if member else None

    def target(self, link: dict[str, str], beside: str) -> str | None:
        """The key of the board that a `load_board` names, if it is here."""
        if (member := self._member(link.get("path", ""), beside)) in self.boards:
            return member
        names = (link.get(field) for field in ("id", "url", "data_url"))
        return next((self._keys[name] for name in names if name in self._keys), None)

    def _member(self, path: str, beside: str = "") -> str | None:
        if path in self._files:
            return path
        for folder in (self._base, posixpath.dirname(beside)):
            for spelling in (path, unquote(path)):
                if member := self._folded.get(_fold(f"{folder}/{spelling}")):
                    return member
        return None

    def _read_archive(self) -> None:
        manifests = [m for m in self._files if posixpath.basename(_fold(m)) == "manifest.json"]
        if manifest := min(manifests, key=len, default=None):
            self._base = posixpath.dirname(_fold(manifest))
            self.manifest = self._parse(self._files[manifest], Manifest, self._place(manifest))
        root = self._member(self.manifest.root)
        listed = [root, *map(self._member, self.manifest.paths.boards.values())]
        found = [member for member in self._files if member.lower().endswith(".obf")]
        for member in dict.fromkeys(filter(None, listed + found)):
            self._read_board(member, essential=member == root)
        if not self.boards:
            raise SpellerError(f"{self._name} holds no boards. Export it again as .obz.")

    def _read_board(self, member: str, *, essential: bool) -> None:
        try:
            self.boards[member] = self._parse(self._files[member], Board, self._place(member))
        except (SpellerError, FileError) as error:
            if essential or self._values > limits.JSON_VALUES:
                raise
            self.warnings.append(f"A board was skipped. {error}")

    def _parse(self, content: bytes, shape: type[P], place: str) -> P:
        self._values += count_values(content)
        check_values(self._values, self._name)
        return parse(content, shape, place, self._encoding)

    def _place(self, member: str) -> str:
        return f"{self._name} ({tidy(member)})"

    def _index(self) -> dict[str, str]:
        """Boards' keys by every other name that a link may use."""
        keys: dict[str, str] = {}
        for board_id, path in self.manifest.paths.boards.items():
            if (member := self._member(path)) and member in self.boards:
                keys[board_id] = member
        for key, board in self.boards.items():
            for name in filter(None, (board.id, board.url, board.data_url)):
                keys.setdefault(name, key)
        return keys

    def _find_root(self) -> str:
        if root := self.target({"path": self.manifest.root, "id": self.manifest.root}, ""):
            return root
        links = {
            key: {self.target(button.load_board, key) for button in board.buttons} - {None, key}
            for key, board in self.boards.items()
        }
        opened = set().union(*links.values())

        def promise(key: str) -> tuple[bool, bool, int]:
            stem = posixpath.basename(_fold(key)).removesuffix(".obf")
            return stem in _HOME_NAMES, key not in opened and bool(links[key]), len(links[key])

        root = max(self.boards, key=promise)
        if len(self.boards) > 1:
            name = self.boards[root].name or tidy(root)
            self.warnings.append(f"The file names no first board, so “{name}” was taken as home.")
        return root


def _fold(path: str) -> str:
    """A member's name, however a system spelled it."""
    plain = posixpath.normpath(path.replace("\\", "/").lstrip("/"))
    return unicodedata.normalize("NFC", plain).casefold()


def _unzip(content: bytes, name: str) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _check_sizes(archive.infolist(), name)
            members = (m for m in archive.infolist() if not m.filename.startswith("__MACOSX/"))
            return {_real_name(member): _read(archive, member) for member in members}
    except ZIP_ERRORS:
        raise SpellerError(
            f"{name} is damaged, locked with a password, or packed in an unusual way. "
            "Export it again as .obz."
        ) from None


def _check_sizes(members: list[zipfile.ZipInfo], name: str) -> None:
    unpacked_mb = sum(member.file_size for member in members) / MEGABYTE
    if len(members) > limits.ARCHIVE_MEMBERS or unpacked_mb > limits.BOARD_FILE_MB:
        raise SpellerError(
            f"{name} unpacks to {len(members):,} files and {unpacked_mb:,.0f} MB; the limits are "
            f"{limits.ARCHIVE_MEMBERS:,} files and {limits.BOARD_FILE_MB} MB. Export fewer boards."
        )


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    # Only these two can be stopped at the size that the member claims.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile
    with archive.open(member) as file:
        return file.read(member.file_size + 1)


def _real_name(member: zipfile.ZipInfo) -> str:
    """Many tools write UTF-8 names without the flag that says so."""
    with suppress(UnicodeError):
        return member.filename.encode("cp437").decode("utf-8")
    return member.filename
