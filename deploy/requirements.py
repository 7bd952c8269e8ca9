"""What pyproject.toml asks for, and which installed packages that comes to."""

import tomllib
from collections.abc import Iterable
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[1]


def declared(extras: Iterable[str]) -> list[Requirement]:
    """Speller's own requirements, with those of `extras`."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    optional = (line for extra in extras for line in project["optional-dependencies"][extra])
    return [Requirement(line) for line in [*project["dependencies"], *optional]]


def installed_for(extras: Iterable[str]) -> dict[str, Distribution]:
    """Every package that those requirements bring to this computer, by its canonical name."""
    found: dict[str, Distribution] = {}
    seen = set()
    waiting = [(need, "") for need in declared(extras)]
    while waiting:
        need, extra = waiting.pop()
        if (need, extra) in seen or (need.marker and not need.marker.evaluate({"extra": extra})):
            continue
        seen.add((need, extra))
        package = found[canonicalize_name(need.name)] = distribution(need.name)
        needs = map(Requirement, package.requires or [])
        waiting += [(each, its_extra) for each in needs for its_extra in ("", *need.extras)]
    return found
