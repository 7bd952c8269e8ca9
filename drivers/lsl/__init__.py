"""Lab Streaming Layer: finding, reading and publishing live streams."""
