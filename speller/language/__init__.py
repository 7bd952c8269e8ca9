"""What the keyboard can type, and what is likely to be typed next."""
