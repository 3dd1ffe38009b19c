from ocpcore.measurements.fitting.fits import *
