"""Charts of what only a simulation gives."""
