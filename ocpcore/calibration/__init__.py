"""Making the model `calibrated`: its simulations, its fit to them, and its errors on others that it never saw."""
