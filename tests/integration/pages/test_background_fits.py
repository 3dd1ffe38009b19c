"""A fit does not hold up its page. All files are synthetic."""

import time
from dataclasses import replace

import pytest

from ocpcore import System, fit, read
from ocpcore.measurements.fitting import model_comparison
from ocpcore.measurements.saved_work.work_store import WorkStore
from ocpdash import shared
from ocpdash.ui.data import fit_job
from tests.support.toy import until

TABLE = ("synthetic.csv", b"voltage_V,capacitance_uF_cm2\n-1,25\n-0.4,30\n0,31\n0.4,29\n1,25\n")
LINK = "data?model=helmholtz&free=epsilon&temperature=400"


@pytest.fixture
def held(monkeypatch):
    """The models whose fits do not end while they are in this set."""
    models = {"helmholtz", "debye-huckel"}

    def holding(real):
        def fit_model(series, system, theory, model, free, separate, ends, progress):
            while model in models:
                time.sleep(0.002)
                progress.pause()
            return real(series, system, theory, model, free, separate, ends, progress)

        return fit_model

    for module in fit_job, model_comparison:
        monkeypatch.setattr(module, "fit_model", holding(module.fit_model))
    monkeypatch.setattr(model_comparison, "rivals_of", lambda *given: ["debye-huckel"])
    return models


def fitting(page):
    tab = page(LINK)
    tab.upload(TABLE)
    tab.press("Fit")
    (calculation,) = shared.pool()._calculations.values()
    return tab, calculation


def test_results_come_one_by_one_to_any_tab_and_are_those_of_the_library(page, held):
    tab, calculation = fitting(page)
    reloaded = page(LINK, tab.cookie)
    reloaded.press("Fit")
    assert calculation.going and "Fitting the model “Helmholtz" in reloaded.text
    assert not page(LINK).buttons("Stop")
    held.remove("helmholtz")
    reloaded.wait("which is 2 of 2")
    assert "Fit: Helmholtz" in reloaded.traces("fit")
    reloaded.press("Stop")
    until(lambda: calculation.ended)
    tab.app.run()
    assert "lacks 1 of the models" in tab.text and not tab.buttons("Stop")
    held.clear()
    tab.press("Finish the ranking")
    tab.wait("Finished: 2 models")
    (kept,) = WorkStore().load(tab.app.session_state["visitor"]).fits
    series = read([TABLE]).series
    assert kept.fits == {
        model: replace(fit(series, System(temperature=400), model, "epsilon"), residuals=())
        for model in ("helmholtz", "debye-huckel")
    }


@pytest.mark.parametrize(
    ("button", "said"), [("Stop", "stopped before it had a result"), ("Delete them", "changed or removed")]
)
def test_a_fit_that_is_stopped_or_loses_its_data_ends(page, held, button, said):
    tab, calculation = fitting(page)
    tab.press(button)
    until(lambda: calculation.ended)
    assert said in tab.text and not WorkStore().load(tab.app.session_state["visitor"]).fits


def test_another_request_takes_the_place_of_the_first_and_says_why_it_fails(page, held):
    tab, calculation = fitting(page)
    tab.set("Model", "lattice-gas")
    tab.set("Voltage range", "0.9 to 1")
    tab.press("Fit")
    tab.wait("Nothing was fitted. 1 point(s) within the range are too few")
    until(lambda: calculation.ended)


def test_a_tab_says_why_its_fit_ended_when_another_tab_removed_the_data(page, held):
    tab, _ = fitting(page)
    page(LINK, tab.cookie).press("Remove")
    tab.app.run()
    assert "changed or removed" in tab.text


def test_a_links_settings_are_kept_once_a_fit_is_made_with_them(page, held):
    first = page("data")
    first.upload(TABLE)
    page(LINK, first.cookie).press("Fit")
    assert page("data", first.cookie).settings["temperature"] == "400"
