"""How large a measurement file may be."""

from ocpcore.errors import InputError

MAX_BYTES = 20 * 2**20
MAX_ROWS = 200_000
MAX_COLUMNS = 2_000
MAX_CELLS = 4_000_000
MAX_SERIES = 500
MAX_CIRCUITS = 200
MAX_LINE_LENGTH = 100_000
# Spreadsheets may save empty rows down to their very last.
MAX_LINES = 2**20 + 1
# Room for titles and settings, for the check that comes before the table is found.
MAX_FILLED_LINES = MAX_ROWS + 2_000


def check_bytes(count: int, what: str = "The file") -> None:
    if count > MAX_BYTES:
        raise InputError(f"{what} is larger than the limit of {MAX_BYTES >> 20} MB. Export fewer rows.")


def check_rows(count: int, limit: int = MAX_ROWS) -> None:
    if count > limit:
        raise InputError(f"The file has more than the limit of {MAX_ROWS:,} rows. Thin it out or split it.")


def check_count(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"There are more than {limit:,} {what}, which is the limit.")
