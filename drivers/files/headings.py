"""What the headings of a CSV's columns say: time, events, or a pair's HbO, HbR or light."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from drivers.files.columns import HBO, HBR, Column
from drivers.layouts.vendors import artinis_optodes, number_optodes
from drivers.recording import Kind
from drivers.units import SECONDS, micromolar_per

TIME = (
    *("time", "t", "times", "timestamp", "time stamp", "elapsed time", "elapsed", "seconds"),
    *("sec", "secs", "zeit", "temps", "tiempo", "tempo", "tijd", "время", "時間"),
)
EVENT = (
    *("event", "events", "event name", "marker", "markers", "mark", "trigger", "triggers"),
    *("task", "condition", "trial type", "label", "stim", "stimulus", "annotation", "evt"),
    *("ereignis", "événement", "evento", "событие"),
)
DURATION = ("duration", "event duration")

_Parts = dict[int, re.Pattern[str]]
_HB = r"(?: ?(?:hb|ha?emoglobin))?"
_SPELLINGS = [  # `HbO2` is channel 2 beside `HbR2`, but the molecule beside `HbR` or `Hb`
    {
        HBO: re.compile(rf"(?<![a-z])(?:{oxy}|o2 ?hb|(?<!de )oxy{_HB})(?![a-z])"),
        HBR: re.compile(rf"(?<![a-z])(?:hb ?r|h ?hb|de ?oxy{_HB}|{deoxy})(?![a-z])"),
    }
    for oxy, deoxy in (("hb ?o", "rhb"), ("hb ?o2", "rhb"), ("hb ?o2?", "hb"))
]
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_OPTODES = re.compile(r"(?<![a-z])(?:s|source|src) ?(\d+) ?(?:d|detector|det) ?(\d+)")
_LIGHT = re.compile(rf"{_OPTODES.pattern} (\d{{3}}(?:\.\d+)?) ?(?:nm)?")


@dataclass(frozen=True)
class Heading:
    """A column's heading, split into its words and its unit."""

    words: str  # in lower case, with single spaces and without the unit
    unit: str = ""
    text: str = ""  # as it was written


def parse_heading(cell: str) -> Heading:
    """The unit may stand in brackets or at the end: `Time (ms)`, `time_ms`, `HbO 1 [µM]`."""
    text = unicodedata.normalize("NFKC", cell[:200]).casefold()
    text = "".join(letter for letter in text if unicodedata.category(letter) != "Cf")
    ending = re.search(r"(?:[ _,]in |[ _,/]+)([^ _,]+)$", text)
    for match in filter(None, (*_BRACKETED.finditer(text), ending)):
        unit = match[1].strip()
        if unit in SECONDS or micromolar_per(unit):
            return Heading(_words(text[: match.start()] + " " + text[match.end() :]), unit, cell)
    return Heading(_words(text), text=cell)


def _words(text: str) -> str:
    return " ".join(re.sub(r"[^\w.]|[_δ]|\.(?!\d)", " ", text).split())


def find(headings: Sequence[Heading], names: Sequence[str]) -> int | None:
    """The column that has the earliest of `names`, or failing that begins with the first."""
    words = [heading.words for heading in headings]
    exact = (words.index(name) for name in names if name in words)
    begun = (index for index, each in enumerate(words) if each.startswith(f"{names[0]} "))
    return next(exact, next(begun, None))


def signal_columns(headings: Sequence[Heading]) -> list[Column]:
    """The columns of samples, in the spelling that gives the most of them a partner."""
    return max((_columns(headings, parts) for parts in _SPELLINGS), key=_partnered)


def _partnered(columns: Sequence[Column]) -> int:
    parts = {(column.source, column.detector, column.part) for column in columns}
    return len(parts) - len({part[:2] for part in parts})


def _columns(headings: Sequence[Heading], parts: _Parts) -> list[Column]:
    """Channels that name no optodes keep their numbers, or else their order: 3 is S3-D3."""
    found = {n: it for n, heading in enumerate(headings) if (it := _signal(heading.words, parts))}
    numbers = _channel_numbers(list(dict.fromkeys(channel for _, _, channel in found.values())))
    artinis = _artinis_numbers({index: headings[index].text for index in found})
    return [
        Column(
            index, kind, *(_optodes(channel) or artinis.get(index) or (numbers[channel],) * 2), part
        )
        for index, (kind, part, channel) in found.items()
    ]


def _signal(words: str, parts: _Parts) -> tuple[Kind, float, str] | None:
    """The kind, the part, and the words that name the channel."""
    if light := _LIGHT.fullmatch(words):
        return Kind.INTENSITY, float(light[3]), words[: light.end(2)]
    for part, pattern in parts.items():
        if pattern.search(words):
            return Kind.HAEMOGLOBIN, part, " ".join(pattern.sub(" ", words).split())
    return None


def _optodes(channel: str) -> tuple[int, int] | None:
    match = _OPTODES.search(channel)
    return (int(match[1]), int(match[2])) if match else None


def _artinis_numbers(labels: dict[int, str]) -> dict[int, tuple[int, int]]:
    """The source and detector of each column that OxySoft labelled, numbered as in its streams."""
    named = {index: both for index, label in labels.items() if (both := artinis_optodes(label))}
    sources, detectors = (number_optodes(both[n] for both in named.values()) for n in (0, 1))
    return {index: (sources[both[0]], detectors[both[1]]) for index, both in named.items()}


def _channel_numbers(channels: Sequence[str]) -> dict[str, int]:
    own = [int(match[1]) for it in channels if (match := re.fullmatch(r"\D*(\d{1,4})\D*", it))]
    usable = len(set(own)) == len(channels) and 0 not in own
    return dict(zip(channels, own if usable else range(1, len(channels) + 1), strict=True))
