"""Values with a laboratory's units."""

import pytest

from ocpcore import InputError, System, temperature_curve


@pytest.mark.parametrize(
    "words",
    ["2e21/cm3", "2E+21 cm-3", "2×10²¹ cm⁻³", "2 x 10^21 / cm^3", "2e27/m3", "3.321078M", "3321.078 mmol/L"],
)
def test_a_concentration_is_counted_in_the_ions_own_cube(words):
    assert System(density=words).density == pytest.approx(2e21 * 2e-8**3, rel=1e-6)
    assert System(density=words, diameter="3").density == pytest.approx(2e21 * 3e-8**3, rel=1e-6)


@pytest.mark.parametrize(
    ("words", "kelvin"), [("25C", 298.15), ("−40 °C", 233.15), ("25℃", 298.15), ("300 K", 300)]
)
def test_a_temperature_may_be_in_celsius(words, kelvin):
    assert (
        System(temperature=words).temperature == temperature_curve(System(), at=[words]).temperature_K[0] == kelvin
    )


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ({"density": "2e21"}, "a concentration with its unit"),
        ({"density": "0.5m"}, "a concentration with its unit"),  # molal, which needs the solvent
        ({"density": "500M"}, "is Na³ = 2.41 for ions 2 Å wide"),
        ({"density": "1,200/cm3"}, "not allowed"),
        ({"temperature": "-300C"}, "from 0 to"),
        ({"temperature": "77F"}, "not allowed"),
        ({"gamma": "25C"}, "not allowed"),
    ],
)
def test_a_wrong_unit_is_refused_with_its_cause(setting, cause):
    with pytest.raises(InputError, match=cause) as caught:
        System(**setting)
    assert caught.value.option in setting
