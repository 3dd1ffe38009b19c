"""Where the tests' inputs are."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
REFERENCE = DATA / "reference"  # independently computed values
RELEASED_RUNS = DATA / "runs"  # as released versions wrote them, and so never to be made anew
MEASUREMENTS = DATA / "measurements"
SAMPLES = ROOT.parent / "shared" / "samples"  # other people's measurements, which are not distributed
