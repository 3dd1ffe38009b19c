"""Axes in physical or reduced units. Values arrive in volts, kelvins and µF/cm²."""

import math
from dataclasses import dataclass

from ocpcore import System
from ocpcore.parameters import CONDUCTOR_FIRST
from ocpcore.units import IMAGE_VOLTAGE
from ocpdash.charts.base.figure import Axis

OVER_HELMHOLTZ = Axis("C / C<sub>H</sub>", "capacitance_over_helmholtz")
KELVIN = Axis("Temperature (K)", "temperature_K", log=True)


@dataclass(frozen=True)
class Scales:
    """Multiply a physical value by the like-named factor to put it on the like-named axis."""

    system: System
    reduced: bool = False

    @property
    def rescaled_by(self) -> tuple[str, ...]:
        """The sliders that change these factors."""
        return tuple(item.name for item in HELMHOLTZ_PARAMETERS) if self.reduced else ()

    @property
    def volt(self) -> float:
        return 1 / (IMAGE_VOLTAGE * self.system.units.volt) if self.reduced else 1.0

    @property
    def kelvin(self) -> float:
        return 1 / self.system.units.kelvin if self.reduced else 1.0

    @property
    def farad(self) -> float:
        return 1 / (self.system.helmholtz * self.system.units.uF_cm2) if self.reduced else 1.0

    @property
    def helmholtz(self) -> float:
        """The Helmholtz value on the capacitance axis."""
        return self.system.helmholtz * self.system.units.uF_cm2 * self.farad

    @property
    def voltage_axis(self) -> Axis:
        return (
            Axis("V / V<sub>im</sub>", "voltage_over_image_voltage")
            if self.reduced
            else Axis("Voltage (V)", "voltage_V")
        )

    @property
    def temperature_axis(self) -> Axis:
        return Axis("T* = kT εa / Z²e²", "reduced_temperature", log=True) if self.reduced else KELVIN

    @property
    def capacitance_axis(self) -> Axis:
        return OVER_HELMHOLTZ if self.reduced else Axis("Capacitance (µF/cm²)", "capacitance_uF_cm2")


# Those that move the Helmholtz limit.
HELMHOLTZ_PARAMETERS = [
    item
    for item in CONDUCTOR_FIRST
    if not math.isclose(*(Scales(System().replace(**{item.name: end})).helmholtz for end in (item.low, item.high)))
]
