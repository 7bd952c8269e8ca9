"""A person's model: the bridge from recordings to task probabilities."""
