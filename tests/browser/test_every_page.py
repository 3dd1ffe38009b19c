"""Every page, in Chromium. This is the one file of its tier that `make test` runs."""

import re

import pytest
from playwright.sync_api import expect

from ocpdash.views.registry import PAGES

TITLES = {page.name: page.title for page in PAGES}


@pytest.mark.parametrize("name", TITLES)
def test_each_page_fits_a_phone_in_the_dark(visit, name):
    tab = visit(name * (name != "explore"), viewport={"width": 390, "height": 800}, color_scheme="dark")
    expect(tab.page).to_have_title(f"{TITLES[name]} · OCP Explorer")
    if name not in ("runs", "teacher"):
        label = tab.page.locator(".plot .xtitle").first
        ink = tab.page.locator(".ocp-title").evaluate("title => getComputedStyle(title).color")
        assert int(re.findall(r"\d+", ink)[0]) > 200
        expect(label).to_have_css("fill", ink)
    assert tab.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
