"""The one error that decoding raises for its users."""


class DecodingError(ValueError):
    """The trials cannot be learned from or scored. The text says why, and what to do."""
