"""The cards and the fit's controls on Your data, in Chromium. All files are synthetic."""

import re

from playwright.sync_api import expect

from tests.browser.test_data import choose, press_fit


def test_a_mean_field_model_frees_epsilon_until_gamma_can_return(visit):
    tab = visit("data")
    choose(tab, "Model", "Helmholtz")
    expect(tab.page).to_have_url(re.compile("free=density,epsilon&"))
    tab.shows("This model has no Na³")
    choose(tab, "Model", "Full theory")
    expect(tab.page).to_have_url(re.compile("free=density,gamma&"))


def test_a_result_lists_what_was_held_and_names_its_series_as_text(visit):
    tab, name = visit("data?model=helmholtz&free=epsilon&separate=epsilon"), "*b* :smile: $x$ -> :red[c] www.d.test"
    rows = "".join(f"{own},{v},{c + 30 * v * v}\n" for own, c in (("a", 5), (name, 9)) for v in range(-3, 4))
    tab.upload(
        ("two.csv", f"series,voltage_V,capacitance_uF_cm2\n{rows}".encode()), ("q.csv", b"U (V),Q\n0,0\n1,1")
    )
    expect(tab.page.get_by_role("button", name="Remove", exact=True)).to_have_count(2)
    press_fit(tab)
    tab.shows("The model misses the data. Try")
    tab.shows("Held fixed: S₂/S₁ = 1")
    link = tab.page.get_by_role("link", name="Take these to Explore").nth(1)
    assert link.inner_text().replace("\N{WORD JOINER}", "").endswith(f"Explore: {name}")
