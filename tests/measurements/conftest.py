from pathlib import Path

import pytest

from ocpcore.errors import InputError
from ocpcore.measurements.reader import read


@pytest.fixture(scope="session")
def synthetic():
    """Made-up files in real layouts: C = 20 + 2.5 V µF/cm² on 0.5 cm²."""
    return Path(__file__).parent / "synthetic"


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
