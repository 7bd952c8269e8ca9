"""The `speller` command: one module for each subcommand."""
