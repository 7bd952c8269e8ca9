"""The neural language model, which needs the extra `neural` and is installed on request."""
