"""Where the signal comes from, and what this computer remembers about that."""
