"""The live signal, and how well the sensor fits."""
