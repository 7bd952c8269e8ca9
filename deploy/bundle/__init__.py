"""The folder that runs by double-click, with no Python on the computer."""
