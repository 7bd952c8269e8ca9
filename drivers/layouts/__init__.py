"""What the columns of a stream or file mean, from its own description or from a mapping."""
