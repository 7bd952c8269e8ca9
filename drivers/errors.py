"""The one error that drivers raise for their users."""


class DriverError(Exception):
    """A file or stream cannot be used. The text says what, why, and what to do."""
