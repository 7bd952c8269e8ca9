"""What goes on at the bedside, without a window: the sensor, the trials, and what is said."""
