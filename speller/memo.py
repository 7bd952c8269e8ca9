"""Remember a method's results without keeping its object alive."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar
from weakref import WeakMethod

T = TypeVar("T")


def remembering(method: Callable[..., T], size: int) -> Callable[..., T]:
    """An LRU cache of `size` results for a bound method, with a weak reference to its object.

    A plain `lru_cache` would make a reference cycle, so megabytes would wait for the collector.
    """
    weak = WeakMethod(method)

    @lru_cache(maxsize=size)
    def remembered(*arguments: Any) -> T:
        alive = weak()
        assert alive is not None
        return alive(*arguments)

    return remembered
