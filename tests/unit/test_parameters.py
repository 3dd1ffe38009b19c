"""The declarations agree with the classes, and what the first release wrote into links still means the same."""

import math
from dataclasses import fields

import pytest

from ocpcore import InputError, Lattice, Liquid, System
from ocpcore.parameters import SYSTEM_PARAMETERS
from ocpcore.runs.run import Run
from ocpcore.simulation.lattice import PinnedIon
from ocpdash.views.fields import PINS, Pin

UNUSUAL = System(density=0.05, gamma=2.5, temperature=900, area_ratio=math.inf, epsilon=7, diameter=3, valence=2)
SALT = {"molarity": 1, "side": 12, "excess": (0, 2), "charging": "both", "probe": "plane"}


def test_every_field_of_a_system_is_declared_with_its_default():
    assert {item.name: item.default for item in SYSTEM_PARAMETERS} == {
        one.name: one.default for one in fields(System)
    }


@pytest.mark.parametrize(
    "item", [item for item in SYSTEM_PARAMETERS if item.fit_bounds], ids=lambda item: item.name
)
def test_a_fit_stays_among_allowed_values_that_have_a_logarithm(item):
    low, high = item.fit_bounds
    assert 0 < item.low <= low < high <= item.high and math.isfinite(high)


def test_every_parameter_of_a_system_has_a_control_and_its_own_symbol():
    assert all(item.place == "material" or (item.place == "sliders" and item.stops) for item in SYSTEM_PARAMETERS)
    assert len({item.symbol for item in SYSTEM_PARAMETERS}) == len(SYSTEM_PARAMETERS)


@pytest.mark.parametrize(
    ("simulation", "revision", "key"),
    [
        (Lattice(), 1, "984523bb9911879e"),
        (Lattice(), 2, "ea219ffa3ecfcefd"),
        (Lattice(UNUSUAL, "8x8x6", "minimum-image", "widom", "zero-voltage"), 2, "4fdc3bb3dab6ed05"),
        (Liquid(), 2, "6b76f1a688f34ea1"),
        (Liquid(UNUSUAL.replace(gamma=1), 1.5, **SALT), 2, "136ce6c0ad99d448"),
        (PinnedIon(System(temperature=350)), 1, "306de23cc3f29f13"),
    ],
)
def test_a_run_has_the_key_that_the_first_release_gave_it(simulation, revision, key):
    assert Run(simulation, 7, revision=revision).key == key


def test_the_first_releases_pins_open():
    pins = PINS.parse("lattice-gas_0_0.05_2.5_900_inf_7_3_2,minimized_1_0.01_1_600_1_5_2_1")
    assert pins == (Pin("lattice-gas", False, UNUSUAL), Pin("minimized", True, System()))
    assert PINS.parse(",".join(map(str, pins))) == pins
    assert pins[0].label(pins[1]) == (
        "Pinned: Na³ = 0.05, γ = 2.5, T = 900 K, S₂/S₁ = ∞, ε = 7, a = 3 Å, Z = 2, Lattice gas, dipole field off"
    )


@pytest.mark.parametrize("pin", ["minimized_1_0.01_1_600_1_5_2", f"{Pin('minimized', True, System())}_1"])
def test_a_pin_with_too_few_or_too_many_values_is_refused(pin):
    with pytest.raises(InputError, match="not a pinned curve"):
        PINS.parse(pin)
