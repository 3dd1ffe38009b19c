"""The capacitance of a metal/ionic-conductor interface, after arXiv:1005.1693.

The names here are the public interface. The modules behind them may change.
"""

from ocpcore.errors import InputError
from ocpcore.measurements.fitting import Fit, fit
from ocpcore.measurements.reader import read
from ocpcore.measurements.series import Reading, Series
from ocpcore.paper.studies import finite_size, ground_state, pinned_ion
from ocpcore.presets import PRESETS
from ocpcore.runs.run import Result
from ocpcore.runs.scheduling.driver import simulate, simulate_all
from ocpcore.runs.scheduling.sweep import sweep
from ocpcore.runs.storage.store import Store
from ocpcore.simulation.lattice import Lattice
from ocpcore.simulation.liquid import LIQUID_PRESETS, Liquid
from ocpcore.system import System
from ocpcore.theory import closed_forms
from ocpcore.theory.curves import temperature_curve, voltage_curve
from ocpcore.version import __version__

__all__ = [
    "LIQUID_PRESETS",
    "PRESETS",
    "Fit",
    "InputError",
    "Lattice",
    "Liquid",
    "Reading",
    "Result",
    "Series",
    "Store",
    "System",
    "__version__",
    "closed_forms",
    "finite_size",
    "fit",
    "ground_state",
    "pinned_ion",
    "read",
    "simulate",
    "simulate_all",
    "sweep",
    "temperature_curve",
    "voltage_curve",
]
