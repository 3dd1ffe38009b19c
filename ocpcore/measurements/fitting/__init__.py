"""Least-squares fits of the models to measured series."""

from ocpcore.measurements.fitting.fits import fit, fit_model
from ocpcore.measurements.fitting.result import Fit

__all__ = ["Fit", "fit", "fit_model"]
