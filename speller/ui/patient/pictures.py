"""Pictograms, photos and SVG drawings as images. A bad one is None, and none loads anything."""

import base64
from functools import lru_cache
from xml.etree import ElementTree

from PySide6.QtCore import QBuffer, QByteArray, QSize, Qt
from PySide6.QtGui import QIcon, QImage, QImageReader, QPainter
from PySide6.QtSvg import QSvgRenderer

KEPT_PX = 400
LARGEST_PHOTO_PIXELS = 64_000_000
LARGEST_SVG_BYTES = 2_000_000
DEEPEST_SVG = 60

_RASTER_STARTS = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"BM", b"RIFF", b"II*\0", b"MM\0*")
_SVG = "{http://www.w3.org/2000/svg}"
_KEEP_ASPECT = Qt.AspectRatioMode.KeepAspectRatio


@lru_cache(maxsize=256)
def pictogram_image(name: str, colour: str, side_px: int) -> QImage | None:
    """A square image of a qtawesome icon; None if the name is unknown."""
    icon = _icon(name, colour)
    if icon is None:
        return None
    image = _clear(QSize(side_px, side_px))
    with QPainter(image) as painter:
        icon.paint(painter, image.rect())
    return image


def has_pictogram(name: str) -> bool:
    """Whether qtawesome knows that name."""
    return bool(name) and _icon(name, "black") is not None


@lru_cache(maxsize=512)
def _icon(name: str, colour: str) -> QIcon | None:
    import qtawesome  # a third of a second, which the window's start cannot spare

    try:
        icon: QIcon = qtawesome.icon(name, color=colour)
    except Exception:  # qtawesome raises the bare class for a name that it does not know
        return None
    return icon


@lru_cache(maxsize=64)
def scaled_picture(content: bytes, side_px: int) -> QImage | None:
    """A picture file's image, scaled to fit a square; None if it cannot be read."""
    image = read_picture(content)
    if image is None:
        return None
    return image.scaled(side_px, side_px, _KEEP_ASPECT, Qt.TransformationMode.SmoothTransformation)


@lru_cache(maxsize=64)
def read_picture(content: bytes) -> QImage | None:
    """The content decides the format: Qt would sniff an SVG out of any file, and obey its links."""
    return _read_raster(content) if content.startswith(_RASTER_STARTS) else _read_svg(content)


def _read_raster(content: bytes) -> QImage | None:
    buffer = QBuffer()
    buffer.setData(content)
    reader = QImageReader(buffer)
    reader.setAutoTransform(True)
    size = reader.size()
    if size.isEmpty() or size.width() * size.height() > LARGEST_PHOTO_PIXELS:
        return None
    if max(size.width(), size.height()) > KEPT_PX:
        reader.setScaledSize(size.scaled(KEPT_PX, KEPT_PX, _KEEP_ASPECT))
    image = reader.read()
    return None if image.isNull() else image


def _read_svg(content: bytes) -> QImage | None:
    if len(content) > LARGEST_SVG_BYTES:
        return None
    try:
        root = _without_links(ElementTree.fromstring(content.lstrip()))
    except (ElementTree.ParseError, ValueError, LookupError):
        return None
    renderer = QSvgRenderer(QByteArray(ElementTree.tostring(root)))
    size = renderer.defaultSize().scaled(KEPT_PX, KEPT_PX, _KEEP_ASPECT)
    if not renderer.isValid() or size.isEmpty():
        return None
    image = _clear(size)
    with QPainter(image) as painter:
        renderer.render(painter)
    return image


def _without_links(element: ElementTree.Element, depth: int = 0) -> ElementTree.Element:
    """A copy that points only into itself. Parsing has already dropped links to style sheets."""
    if depth > DEEPEST_SVG:
        raise ValueError("nested too deeply")
    copy = ElementTree.Element(element.tag.removeprefix(_SVG))
    copy.text, copy.tail = element.text, element.tail
    for name, value in element.items():
        if name.endswith("href"):
            if _is_embedded_photo(value) if "image" in copy.tag.lower() else value.startswith("#"):
                copy.attrib |= {"xlink:href": value, "xmlns:xlink": "http://www.w3.org/1999/xlink"}
        elif "{" not in name:
            copy.set(name, value)
    own = (child for child in element if "{" not in child.tag.removeprefix(_SVG))
    copy.extend([_without_links(child, depth + 1) for child in own])
    return copy


def _is_embedded_photo(link: str) -> bool:
    kind, _, data = link.partition(";base64,")
    if not kind.startswith("data:image/") or "," in data:
        return False
    return base64.b64decode("".join(data.split())[:16]).startswith(_RASTER_STARTS)


def _clear(size: QSize) -> QImage:
    image = QImage(size, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    return image
