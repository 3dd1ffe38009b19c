"""What the page Your data decides. All files are synthetic."""

import pytest


@pytest.mark.parametrize(
    ("link", "first"), [("", "Calibrated"), ("temperature=100", "Full theory"), ("model=minimized", "Full theory")]
)
def test_the_calibrated_curve_is_not_offered_first_outside_its_range(page, link, first):
    assert next(iter(page(f"data?{link}").traces("fit"))).startswith(first)


def test_a_mean_field_model_frees_epsilon_until_gamma_can_return(page):
    tab = page("data")
    tab.set("Model", "helmholtz")
    assert tab.settings["free"] == "density,epsilon" and "This model has no Na³" in tab.text
    tab.set("Model", "minimized")
    assert tab.settings["free"] == "density,gamma"


def test_a_dropped_file_is_there_at_its_visitors_next_visit_alone(page):
    tab = page("data")
    tab.upload(("synthetic.csv", b"voltage_V,capacitance_uF_cm2\n0,30\n0.5,20\n"))
    assert tab.chart("fit")["data"][-1]["y"] == [30, 20]
    assert page("data", tab.cookie).chart("fit") == tab.chart("fit") != page("data").chart("fit")


def test_a_unit_at_the_end_of_a_pages_list_serves_all_of_it(page):
    tab = page("temperature?simulated=300,400C")
    tab.set("Curves at (K)", "140, 150, 160 °C")
    assert (tab.settings["family"], tab.settings["simulated"]) == ("413.15,423.15,433.15", "573.15,673.15")


def test_a_spectrum_dropped_later_joins_the_others_on_temperature(page):
    def spectrum(kelvin):
        heading = "Frequency (Hz),Re Z (ohm cm2),Im Z (ohm cm2),Bias (V),Temperature (K)"
        return f"{kelvin}.csv", f"{heading}\n100,5,{-3e4 / kelvin},0,{kelvin}".encode()

    tab = page("data")
    tab.upload(spectrum(300), spectrum(400))
    tab.upload(spectrum(350))
    tab.go("temperature")
    assert tab.traces("regimes")["300 and 1 more + 350"]["x"] == [300, 350, 400]


def test_an_empty_paste_makes_no_card(page):
    tab = page("data")
    tab.widget("Table").set_value(" \n")
    tab.press("Read it")
    assert not tab.buttons("Remove") and "The box is empty" in tab.text
    tab.widget("Table").set_value("U (V),C (uF/cm2)\n0,1")
    tab.press("Read it")
    assert tab.buttons("Remove") and "The box is empty" not in tab.text
