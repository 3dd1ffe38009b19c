"""Every page, in the order of the navigation."""

from typing import NamedTuple

from ocpdash.views import data, explore, layer, lessons, liquids, temperature
from ocpdash.views.view import View


class Page(NamedTuple):
    """`name` is that of its script in `pages/`, and its path. `view` draws what follows a dragged slider."""

    name: str
    title: str
    view: View | None = None
    in_navigation: bool = True


PAGES = (
    Page("explore", "Explore", explore.VIEW),
    Page("temperature", "Temperature", temperature.VIEW),
    Page("layer", "Inside the layer", layer.VIEW),
    Page("liquids", "Liquids", liquids.VIEW),
    Page("data", "Your data", data.VIEW),
    Page("runs", "Runs"),
    Page("figures", "Figures"),
    Page("lessons", "Lessons", lessons.VIEW),
    Page("teacher", "For the teacher", in_navigation=False),  # it has the answers
)
VIEWS = {page.view.name: page.view for page in PAGES if page.view}
