"""The compiled inner loops. Importing any of them loads Numba."""
