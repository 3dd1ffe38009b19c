import numpy as np
import pytest

from ocpcore.errors import InputError
from ocpcore.measurements.reader import read
from tests.support.paths import MEASUREMENTS, SAMPLES


@pytest.fixture(scope="session")
def synthetic():
    """Made-up files in real layouts: C = 20 + 2.5 V µF/cm² on 0.5 cm²."""
    return MEASUREMENTS / "synthetic"


@pytest.fixture(scope="session")
def layouts():
    """More made-up files, with their right answers in `expected.csv`."""
    return MEASUREMENTS / "layouts"


@pytest.fixture(scope="session")
def samples():
    """Other people's measurements."""
    folder = SAMPLES
    return folder if folder.is_dir() else pytest.skip("the real files are not distributed")


@pytest.fixture(scope="session")
def table():
    """Makes the text of a table from its header and its columns."""

    def text(header, *columns, separator=","):
        rows = zip(*np.broadcast_arrays(*columns), strict=True)
        return header + "\n" + "".join(separator.join(f"{cell:.10g}" for cell in row) + "\n" for row in rows)

    return text


@pytest.fixture(scope="session")
def paste():
    """Reads text or bytes as one uploaded file."""

    def read_content(content, **options):
        return read([("data.csv", content.encode() if isinstance(content, str) else content)], **options)

    return read_content


@pytest.fixture(scope="session")
def refusal():
    """The error with which a call is refused."""

    def error_of(function, *arguments, **options):
        with pytest.raises(InputError) as caught:
            function(*arguments, **options)
        return caught.value

    return error_of
