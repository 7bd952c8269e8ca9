"""Speech and tones, and word of it whenever they cannot be heard."""
