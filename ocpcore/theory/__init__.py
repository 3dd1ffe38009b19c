"""Analytic models of the double layer, in reduced units."""
