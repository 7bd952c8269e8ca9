"""Light in, haemoglobin out: streams, files, stand-in people, signal quality, recording."""
