"""Simulations on a page: starting them, following them and showing their ions."""
