"""Measured data: reading files, and comparing the theory with them."""
