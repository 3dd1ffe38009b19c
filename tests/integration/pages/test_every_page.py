"""What holds for all pages."""

import pytest

from ocpcore import System
from ocpdash.ui.base import canvas
from ocpdash.views import explore
from ocpdash.views.registry import PAGES, VIEWS
from ocpdash.views.view import Given


@pytest.mark.parametrize("name", [one.name for one in PAGES])
def test_a_page_opens_and_its_link_gives_it_again(page, name):
    first = page(name)
    assert first.app.session_state["page"] == name * (name != "explore") and "The link's" not in first.text
    second = page(first.link)
    assert (second.link, second.text) == (first.link, first.text)


def test_a_view_that_no_page_declares_is_refused_since_it_could_not_follow_a_drag(monkeypatch):
    monkeypatch.delitem(VIEWS, "explore")
    with pytest.raises(LookupError, match=r"registry\.py"):
        canvas.follows(Given(explore.VIEW, vars(System())), "voltage")


def test_a_damaged_store_leaves_the_theory_working(page, tmp_path):
    (store := tmp_path / "data" / "runs.sqlite").parent.mkdir()
    store.write_text("not a database " * 100)
    tab = page()
    assert "is damaged" in tab.text and "Full theory" in tab.traces("voltage")
    assert "is damaged" in page("runs").text
    assert store.read_text() == "not a database " * 100


def test_loaded_data_show_beside_the_glass_and_in_no_other_lesson_or_figure(page):
    tab = page("data")
    tab.press("Try a synthetic example")
    for link, key, shown in (
        ("data", "fit", True),
        ("lessons", "lesson_0", False),
        ("figures?figure=3", "paper_3_0", False),
        ("figures?figure=6", "paper_6_0", True),
    ):
        assert any("Synthetic" in name for name in page(link, tab.cookie).traces(key)) == shown
