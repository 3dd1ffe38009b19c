"""Scheduling, streaming and storing simulations."""
