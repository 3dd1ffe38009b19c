"""The capacitance of a metal/ionic-conductor interface, after arXiv:1005.1693."""

from ocpcore.errors import InputError
from ocpcore.system import System
from ocpcore.theory import closed_forms
from ocpcore.theory.curves import temperature_curve, voltage_curve

__all__ = ["InputError", "System", "closed_forms", "temperature_curve", "voltage_curve"]
