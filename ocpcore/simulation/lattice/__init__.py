"""The one-component plasma on a lattice. Its kernels load, with Numba, on first use."""

from ocpcore.simulation.lattice.model.cell import AUTO, CELL
from ocpcore.simulation.lattice.pinned import PinnedIon
from ocpcore.simulation.lattice.simulation import METHOD, Lattice

__all__ = ["AUTO", "CELL", "METHOD", "Lattice", "PinnedIon"]
