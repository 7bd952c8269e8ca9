"""Pictures and sounds: what kind they are, and whether they are fit to keep."""

import io
import re
import warnings
from contextlib import suppress
from pathlib import Path

from PIL import Image, ImageOps
from tinytag import TinyTag, TinyTagException

from fileio.text_files import MEGABYTE, read_bytes
from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.tree import Media

PHOTO_PIXELS = 512  # the longer side; a tile is never drawn larger
USUAL_SOUND_BYTES_PER_S = 8_000  # compressed speech, at 64 kbit/s
SVG = "image/svg+xml"
_PICTURE_TYPES = {kind: f"image/{kind.lower()}" for kind in ("PNG", "JPEG", "GIF", "WEBP", "BMP")}
SUFFIXES = {
    **{content_type: kind.lower() for kind, content_type in _PICTURE_TYPES.items()},
    SVG: "svg",
    "audio/wav": "wav",
    "audio/mpeg": "mp3",
    "audio/aac": "aac",
    "audio/mp4": "m4a",
    "audio/ogg": "ogg",
    "audio/flac": "flac",
    "audio/aiff": "aiff",
    "audio/webm": "webm",
}
_PILLOW_ERRORS = (OSError, ValueError, SyntaxError, EOFError)
_SOUND_STARTS = {
    rb"RIFF....WAVE": "audio/wav",
    rb"\xff[\xf0\xf1\xf8\xf9]": "audio/aac",
    rb"ID3|\xff[\xe0-\xff]": "audio/mpeg",
    rb"....ftyp": "audio/mp4",
    rb"OggS": "audio/ogg",
    rb"fLaC": "audio/flac",
    rb"FORM....AIF": "audio/aiff",
    rb"\x1aE\xdf\xa3": "audio/webm",
}


class UnfitMediaError(SpellerError):
    """A picture or sound is refused. The message completes the words "The file is"."""


def as_picture(content: bytes) -> Media:
    """The picture as it is, typed by its content: files are often wrong about that."""
    _check_size(content)
    if _is_svg(content):
        return Media(content, SVG)
    return Media(content, _PICTURE_TYPES.get(_open(content).format or "", "image/jpeg"))


def as_sound(content: bytes) -> Media:
    """The sound as it is, typed by its first bytes. Refuses a large or unknown one."""
    _check_size(content)
    for start, content_type in _SOUND_STARTS.items():
        if re.match(start, content, re.DOTALL):
            return Media(content, content_type)
    raise UnfitMediaError("not a WAV, MP3, M4A, OGG or FLAC sound")


def picture_size(picture: Media) -> tuple[int, int]:
    """Width and height. A drawing, which has none, gets a photo's."""
    try:
        return _open(picture.content).size
    except UnfitMediaError:
        return PHOTO_PIXELS, PHOTO_PIXELS


def sound_duration_s(sound: Media) -> float:
    """As its header says. Raw AAC and WebM may not say, so theirs is estimated from the size."""
    name = f"sound.{SUFFIXES.get(sound.content_type)}"
    with suppress(TinyTagException):
        if TinyTag.is_supported(name):
            header = TinyTag.get(name, io.BytesIO(sound.content), tags=False)
            if header.duration and header.duration > 0:
                return header.duration
    return len(sound.content) / USUAL_SOUND_BYTES_PER_S


def read_photo(path: Path) -> Media:
    """A photo, upright and scaled down for a tile, without the camera's notes of time and place."""
    content = read_bytes(path, limits.PHOTO_FILE_MB)
    try:
        return as_picture(content) if _is_svg(content) else _scaled(_open(content))
    except UnfitMediaError as error:
        raise SpellerError(f"{path} is {error}. Choose another picture.") from None


def read_sound(path: Path) -> Media:
    """A sound file as it is, or a message that says why it cannot be used."""
    try:
        return as_sound(read_bytes(path, limits.MEDIA_MB))
    except UnfitMediaError as error:
        raise SpellerError(f"{path} is {error}. Choose another recording.") from None


def _check_size(content: bytes) -> None:
    if len(content) > limits.MEDIA_MB * MEGABYTE:
        raise UnfitMediaError(f"over the limit of {limits.MEDIA_MB} MB")


def _is_svg(content: bytes) -> bool:
    return content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and b"<svg" in content[:10_000]


def _open(content: bytes) -> Image.Image:
    """Reads only the header."""
    too_large = UnfitMediaError(f"over the limit of {limits.PICTURE_MEGAPIXELS} megapixels")
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            image = Image.open(io.BytesIO(content), formats=tuple(_PICTURE_TYPES))
    except Image.DecompressionBombError:
        raise too_large from None
    except _PILLOW_ERRORS:
        raise UnfitMediaError("not a JPEG, PNG, GIF, WebP, BMP or SVG picture") from None
    if image.width * image.height > limits.PICTURE_MEGAPIXELS * 1e6:
        raise too_large
    return image


def _scaled(image: Image.Image) -> Media:
    try:
        image.thumbnail((PHOTO_PIXELS, PHOTO_PIXELS))
        upright = ImageOps.exif_transpose(image)
    except _PILLOW_ERRORS:
        raise UnfitMediaError("damaged") from None
    mode, kind = ("RGBA", "png") if upright.has_transparency_data else ("RGB", "jpeg")
    bare = upright.convert(mode)
    bare.info.clear()
    bare.save(written := io.BytesIO(), kind, quality=88)
    return Media(written.getvalue(), f"image/{kind}")
