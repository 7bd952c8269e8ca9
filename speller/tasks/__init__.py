"""The mental tasks, and the problems that they set."""
