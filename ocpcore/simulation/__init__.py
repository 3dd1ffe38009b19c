"""Monte Carlo models of one electrode, in reduced units."""
