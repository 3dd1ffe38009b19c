"""The manual is true."""

import inspect
import re

import pytest

import ocpcore
from ocpcore import closed_forms, limits
from ocpcore.theory.models import MODELS
from tests.support.paths import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Files that the program or its user makes, which the manual names although the repository has none.
NOT_IN_THE_REPOSITORY = {"backup.json", "run.json", "work.json"}
# The exported classes have further methods, which only the program calls.
METHODS_FOR_USERS = [
    ocpcore.Fit.to_dict,
    ocpcore.Result.to_dict,
    ocpcore.Series.take,
    ocpcore.Store.delete,
    ocpcore.Store.entries,
    ocpcore.Store.export_run,
    ocpcore.Store.import_run,
]


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["README.md", pytest.param("docs/python.md", marks=pytest.mark.long)])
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


def named_paths(text):
    """The words in backticks that end as a source file or a folder does, or begin in one of our folders."""
    prose = re.sub(r"```.*?```", "", text, flags=re.DOTALL)
    words = {word for span in re.findall(r"`([^`]+)`", prose) for word in span.split()}
    ours = r"(\.ci|\.streamlit|benchmarks|docs|ocpcore|ocpdash|pages|tests)/[\w./*-]*"
    source = r"\w[\w./*-]*(/|\.(py|js|ts|css|json|csv|toml|yaml|md))|requirements[\w-]*\.txt"
    return {word for word in words if re.fullmatch(f"{ours}|{source}", word)} - NOT_IN_THE_REPOSITORY


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_paths_that_a_page_names_exist(path):
    """Each is written from the repository's root, so that a reader can open it."""
    missing = [name for name in named_paths(path.read_text(encoding="utf-8")) if not any(ROOT.glob(name))]
    assert sorted(missing) == []


def test_paths_are_told_from_other_code():
    text = "`tests/gone`, `python a/b.py --x`, `ui/`, `ocp-ions/KEY`, `2e21/cm3`, `ocpcore.read`, `/data`, `.txt`"
    assert named_paths(text) == {"tests/gone", "a/b.py", "ui/"}


def public_callables():
    exported = [getattr(ocpcore, name) for name in ocpcore.__all__]
    forms = [form for name, form in inspect.getmembers(closed_forms, inspect.isfunction) if name[0] != "_"]
    return [*filter(callable, exported), *forms, *METHODS_FOR_USERS]


@pytest.mark.parametrize("public", public_callables(), ids=lambda public: public.__qualname__)
def test_a_public_docstring_names_every_argument(public):
    assert public.__doc__
    arguments = [name for name in inspect.signature(public).parameters if name != "self"]
    assert [name for name in arguments if f"`{name}`" not in public.__doc__] == []
