"""Adds trial parameters and the manual's trial page to a copy of the source, and runs `extending/checks.py`."""

import os
import re
import shutil
import subprocess
import sys
import textwrap

import pytest

from tests.support.paths import ROOT

# The roughness multiplies every capacitance and leaves the sampling alone. The other two affect it.
DECLARATIONS = """
ROUGHNESS = SystemParameter(
    "roughness", "Roughness R", 1.0, 0.1, 100, "True area over apparent area.",
    stops=ladder(1, 10), place="sliders", fit_bounds=(0.5, 20), affects_sampling=False,
)
COATING = SystemParameter("coating", "Coating K", math.inf, 1, math.inf, "A trial.", unit="nm", place="material")
"""
SOFTNESS = 'SOFTNESS = Number("softness", "Softness s", 0.0, 0, 1, "A trial.", place="simulation")\n'
UNITS = "Units.of(self.epsilon, self.diameter, self.valence)"
# By file: text that is there once, and what replaces it.
EDITS = {
    "ocpcore/parameters.py": {
        "\nSYSTEM_PARAMETERS = (": f"{DECLARATIONS}SYSTEM_PARAMETERS = (",
        "\nCONDUCTOR_FIRST =": "\nSYSTEM_PARAMETERS += (ROUGHNESS, COATING)\nCONDUCTOR_FIRST =",
    },
    "ocpcore/system.py": {
        "\n    def __post": "    roughness: float = 1.0\n    coating: float = math.inf\n\n    def __post",
        UNITS: f"replace(flat := {UNITS}, uF_cm2=flat.uF_cm2 * self.roughness)",
    },
    "ocpdash/views/registry.py": {
        "\nPAGES = (": "\nfrom ocpdash.views import ions_per_area\nPAGES = (",
        "\n)\nVIEWS": '\nPage("bound", "Bound ions", ions_per_area.VIEW),\n)\nVIEWS',
    },
    "ocpcore/simulation/liquid/parameters.py": {
        "LIQUID_PARAMETERS = (": f"{SOFTNESS}LIQUID_PARAMETERS = (SOFTNESS, "
    },
    "ocpcore/simulation/liquid/simulation.py": {
        "\n    kind: ClassVar": "    softness: float = 0.0\n\n    kind: ClassVar"
    },
}


@pytest.mark.long
def test_a_parameter_takes_two_files_and_a_page_three_and_nothing_stored_breaks(tmp_path):
    for folder in "ocpcore", "ocpdash", "pages", ".streamlit":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for name, edits in EDITS.items():
        text = (tmp_path / name).read_text(encoding="utf-8")
        for old, new in edits.items():
            assert text.count(old) == 1, (name, old)
            text = text.replace(old, new)
        (tmp_path / name).write_text(text, encoding="utf-8")
    manual = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8").partition("## Adding a page")[2]
    listings = re.findall(r"```python\n(.*?) *```", manual, re.DOTALL)
    for name, code in zip(("ocpdash/views/ions_per_area.py", "pages/bound.py"), listings, strict=True):
        (tmp_path / name).write_text(textwrap.dedent(code), encoding="utf-8")
    tests = [
        "integration/extending/checks.py",
        "unit/test_parameters.py",
        "unit/test_stored_figures.py::test_stored_results_are_those_of_the_listed_simulations",
        "unit/measurements/test_keeping.py::test_what_is_saved_comes_back_the_same",
    ]
    # Importing the copy first keeps pytest from finding the original.
    script = "import sys, ocpcore, ocpdash, pytest; sys.exit(pytest.main(sys.argv[1:]))"
    command = [
        sys.executable,
        "-c",
        script,
        "-q",
        "-p",
        "no:cacheprovider",
        *(f"{ROOT}/tests/{one}" for one in tests),
    ]
    environment = os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
