"""Runs a parser of untrusted files in a process of its own. `parent.call` is the way in."""
