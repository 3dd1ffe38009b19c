"""Monte Carlo for ionic liquids and salts: the primitive model at a metal wall."""

from ocpcore.simulation.liquid.parameters import LIQUID_PARAMETERS
from ocpcore.simulation.liquid.presets import LIQUID_PRESETS, LiquidPreset
from ocpcore.simulation.liquid.simulation import Liquid

__all__ = ["LIQUID_PARAMETERS", "LIQUID_PRESETS", "Liquid", "LiquidPreset"]
