"""The direct driver for the Muse S Athena, through BrainFlow."""
