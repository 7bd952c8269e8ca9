"""Read the examples, commands and tables out of the manual, today's or a release's."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
TODAY = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RELEASED = sorted((Path(__file__).parent / "released").glob("*.md"))


def found(pattern, pages):
    """Each match once, in order."""
    texts = (page.read_text(encoding="utf-8") for page in pages)
    return list(dict.fromkeys(each for text in texts for each in re.findall(pattern, text)))


def python_examples(pages):
    return found(r"(?ms)^```python\n(.*?)^```$", pages)


def command_lines(pages):
    """Without the remark that may follow a command after several spaces."""
    return found(r"(?m)^    (speller(?: \S+)+)", pages)


def rows(heading, pages):
    """The cells of each row of the tables whose heading begins so."""
    tables = found(rf"(?m)^\| {re.escape(heading)}.*\n\|---.*\n((?:\|.*\n)+)", pages)
    lines = dict.fromkeys(line for table in tables for line in table.splitlines())
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def code_in(text):
    return re.findall(r"`([^`]+)`", text)
