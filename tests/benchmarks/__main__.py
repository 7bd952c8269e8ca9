"""Measure the figures and rewrite docs/figures.md: all of them, or the benchmarks that are named.

A benchmark is a module here with `measure()`. Its docstring is its heading and its method.
"""

import ast
import json
import os
import platform
import re
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from tests.benchmarks.figures import public_data

FOLDER = Path(__file__).parent
PAGE = FOLDER.parents[1] / "docs" / "figures.md"
FIRST = ("closed_loop", "switches", "spelling", "silence", "decoder")

INTRODUCTION = """\
# Measured figures

`python run.py figures` measures all of these and rewrites this page; name benchmarks after it to
measure only those. `SPELLER_DATA` must name the folder of [public data](credits.md#public-data),
and `SPELLER_MODEL` that of the [neural model](prediction.md#the-neural-model).
Every method's accuracy is in [methods.md](methods.md).

**Real** data was recorded from people. **Semi-synthetic** data is real recordings with made-up
responses added. **Simulated** data is made up entirely. None of it comes from a patient.

Measured on {cores} cores of {processor}, under {system} with Python {python}.
"""


def main(names):
    docstrings = _docstrings()
    if unknown := set(names) - set(docstrings):
        sys.exit(f"No benchmark is named {', '.join(unknown)}. There are: {', '.join(docstrings)}.")
    if public_data() is None:
        sys.exit("Set SPELLER_DATA to the folder of public data, or its figures would be lost.")
    for name in names or docstrings:
        print(f"Measuring {name}…", flush=True)
        section = _section(name, docstrings[name], _measured_apart(name))
        print(section, flush=True)
        sections = _written_sections() | {name: section}
        text = "\n".join([_introduction(), *(sections[n] for n in docstrings if n in sections)])
        PAGE.write_text(text, encoding="utf-8", newline="\n")


def _docstrings():
    sources = {path.stem: path.read_text(encoding="utf-8") for path in sorted(FOLDER.glob("*.py"))}
    names = [name for name, text in sources.items() if re.search(r"^def measure\(", text, re.M)]
    names.sort(key=lambda name: [not name.startswith(first) for first in FIRST])
    return {name: ast.get_docstring(ast.parse(sources[name])) for name in names}


def _measured_apart(name):
    """In a process of its own, so that one's memory and threads never colour another's figures."""
    with tempfile.TemporaryDirectory() as scratch:
        answer = Path(scratch) / "figures.json"
        environment = {"QT_QPA_PLATFORM": "offscreen", **os.environ, "SPELLER_HOME": scratch}
        command = [sys.executable, "-m", __package__, "--into", answer, name]
        subprocess.run(command, env=environment, check=True)
        return json.loads(answer.read_text())


def _measure_into(answer, name):
    benchmark = import_module(f"{__package__}.{name}")
    figures = benchmark.measure()
    if hasattr(benchmark, "write_docs"):  # it also has a table on another page
        benchmark.write_docs()
    Path(answer).write_text(json.dumps({key: str(value) for key, value in figures.items()}))


def _section(name, docstring, figures):
    heading, _, method = docstring.partition("\n")
    rows = "".join(f"| {what} | {value} |\n" for what, value in figures.items())
    table = f"| `{name}` | Measured |\n|---|---|\n{rows}"
    return f"## {heading.rstrip('.')}\n\n{method.strip()}\n\n{table}"


def _written_sections():
    text = PAGE.read_text(encoding="utf-8") if PAGE.exists() else ""
    sections = (f"## {part.rstrip()}\n" for part in text.split("\n## ")[1:])
    return {re.search(r"^\| `(\w+)` \| Measured", part, re.M)[1]: part for part in sections}


def _introduction():
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", details.read_text()) if details.exists() else None
    return INTRODUCTION.format(
        cores=os.cpu_count(),
        processor=model[1] if model else platform.processor(),
        system=platform.system(),
        python=platform.python_version(),
    )


if __name__ == "__main__":
    if sys.argv[1:2] == ["--into"]:
        _measure_into(*sys.argv[2:])
    else:
        main(sys.argv[1:])
