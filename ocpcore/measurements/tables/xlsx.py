"""Excel's zipped workbooks."""

import io
import re
import warnings
import zipfile
from typing import Any

from ocpcore.measurements import sizes
from ocpcore.measurements.tables.lines import Sheet
from ocpcore.measurements.tables.worksheets import Rows, as_text

_FILLED_ROW = re.compile(rb"</(?:\w{1,20}:)?(?:v|is)></(?:\w{1,20}:)?c></(?:\w{1,20}:)?row>")


def sheets(parts: dict[str, bytes]) -> list[Sheet]:
    """The visible worksheets. Formulas give the values that the spreadsheet last saved."""
    import openpyxl  # Slow to import, and most files are text.

    sizes.check_rows(sum(len(_FILLED_ROW.findall(data)) for data in parts.values()), sizes.MAX_FILLED_LINES)
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as unpacked:
        for name, data in parts.items():
            unpacked.writestr(name, data)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # About styles and extensions.
        book = openpyxl.load_workbook(copy, read_only=True, data_only=True, keep_links=False)
        return as_text((sheet.title, _rows(sheet)) for sheet in book.worksheets if sheet.sheet_state == "visible")


def _rows(worksheet: Any) -> Rows:
    worksheet.reset_dimensions()  # The declared size may be wrong, or vast.
    return enumerate(worksheet.iter_rows(values_only=True), start=1)
