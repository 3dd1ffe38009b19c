"""Charts of measured data and their fits."""
