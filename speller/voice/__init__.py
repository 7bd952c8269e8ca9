"""Speech and tones, with a report whenever they cannot be heard."""
