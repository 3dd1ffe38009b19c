"""Where the pages and settings are: at the top of a checkout, or inside the installed package."""

import hashlib
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent
STATIC = PACKAGE / "static"
PLOTLY = "vendor/plotly-cartesian.min.js"  # Plotly's own bundle of its flat charts, kept gzipped
_INSTALLED = PACKAGE / "installed"
PAGES = _INSTALLED / "scripts" if _INSTALLED.is_dir() else PACKAGE.parent / "pages"
CONFIG = _INSTALLED / "config.toml" if _INSTALLED.is_dir() else PACKAGE.parent / ".streamlit" / "config.toml"


def script(page: str) -> Path:
    return PAGES / f"{page}.py"


@cache
def assets() -> dict[str, Path]:
    """The scripts that a browser may ask for, by their path inside `static/`."""
    paths = sorted([*STATIC.rglob("*.js"), STATIC / f"{PLOTLY}.gz"])
    return {path.relative_to(STATIC).as_posix().removesuffix(".gz"): path for path in paths}


@cache
def _edition() -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in assets().values())).hexdigest()[:10]


def asset_path(name: str) -> str:
    """Relative to a page. It changes with any script, so browsers may keep them."""
    return f"ocp-assets/{_edition()}/{name}"
