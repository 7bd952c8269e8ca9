"""Every method by name. X is a sequence of `Trial`, and y an array of class names."""

from collections.abc import Callable

from sklearn.pipeline import Pipeline

from decoding.default.pipeline import default_pipeline

METHODS: dict[str, Callable[[], Pipeline]] = {"default": default_pipeline}
