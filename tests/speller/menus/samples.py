"""Small menus and media, and ways to compare menus whatever their ids."""

import io
import wave

from PIL import Image

from speller.menus.outline import parse_outline

AWKWARD = ("<b>hi</b>", "=1+1", "../x")


def outline(text):
    return parse_outline(text, "outline").menus


def tile_named(menus, label):
    return next(tile for tile in menus.tiles() if tile.label == label)


def labels(menus, menu_label=None):
    menu_id = tile_named(menus, menu_label).opens if menu_label else menus.home
    return [tile.label for tile in menus.menus[menu_id].tiles]


def shape(menus):
    """All that an outline or a table can hold, with menus numbered from home outward."""
    numbers = {menu_id: number for number, menu_id in enumerate(menus.routes())}
    return [
        [
            (t.label, t.message, t.action, t.cue, t.pictogram, t.priority, numbers.get(t.opens))
            for t in menus.menus[menu_id].tiles
        ]
        for menu_id in numbers
    ]


def png(colour="red", size=(8, 6)):
    Image.new("RGB", size, colour).save(written := io.BytesIO(), "png")
    return written.getvalue()


def wav():
    with wave.open(written := io.BytesIO(), "wb") as sound:
        sound.setparams((1, 2, 8000, 0, "NONE", ""))
        sound.writeframes(b"\x00\x10" * 80)
    return written.getvalue()
