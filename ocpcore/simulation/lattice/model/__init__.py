"""What is simulated: the cell, its size, its energies and the moves that suit it. Nothing here loads Numba."""
