"""The manual is true."""

import inspect
import re

import pytest

from ocpcore import closed_forms, limits
from ocpcore.theory.models import MODELS
from tests.support.paths import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["README.md", "docs/python.md"])
def test_the_examples_run(name, capsys):
    exec("\n".join(re.findall(r"```python\n(.*?)```", page(name), re.DOTALL)), {})
    assert "capacitance_over_helmholtz" in capsys.readouterr().out


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for file, _, anchor in re.findall(r"\]\((?!http)([^)#]*)(#([^)]*))?\)", path.read_text(encoding="utf-8")):
        target = path.parent / file if file else path
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_every_model_closed_form_and_limit_is_listed():
    functions = inspect.getmembers(closed_forms, inspect.isfunction)
    for name in [*MODELS, *(name for name, _ in functions if not name.startswith("_"))]:
        assert f"`{name}`" in page("docs/models.md")
    for _, limit in inspect.getmembers(limits, lambda member: isinstance(member, limits.Limit)):
        assert f"| `{limit.variable}` | {limit.default:,} |" in page("docs/hosting.md")
