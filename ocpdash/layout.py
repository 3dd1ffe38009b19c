"""Where the pages and settings are: at the top of a checkout, or inside the installed package."""

from pathlib import Path

PACKAGE = Path(__file__).parent
STATIC = PACKAGE / "static"
_INSTALLED = PACKAGE / "installed"
PAGES = _INSTALLED / "scripts" if _INSTALLED.is_dir() else PACKAGE.parent / "pages"
CONFIG = _INSTALLED / "config.toml" if _INSTALLED.is_dir() else PACKAGE.parent / ".streamlit" / "config.toml"

# By the name of the script, which is also the page's URL.
TITLES = {
    "explore": "Explore",
    "temperature": "Temperature",
    "layer": "Inside the layer",
    "liquids": "Liquids",
    "data": "Your data",
    "runs": "Runs",
    "figures": "Figures",
    "lessons": "Lessons",
}


def script(page: str) -> Path:
    return PAGES / f"{page}.py"
