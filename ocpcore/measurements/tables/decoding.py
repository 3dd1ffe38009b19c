"""From bytes to numbered lines of text, whatever the encoding and the line ends."""

import codecs
import re

from ocpcore.errors import InputError
from ocpcore.measurements import sizes
from ocpcore.measurements.tables.lines import Lines, Sheet

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_CODE_PAGES = ("cp1252", "cp1253", "cp850", "cp932", "gbk", "cp949", "cp950")
_UNIT_SIGNS = (
    re.compile(r"(?<![^\W_])[µμ][FCASfc]"),
    re.compile(r"(?:^|[\s(\[/,;])(?:°C?|℃|[kM]?Ω)(?:$|[\s)\],;])|[ZYCsp][′″’”]", re.M),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_FILLED = re.compile(r"[^\W_]")
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"[^"]*$')
_LINES_IN_A_CELL = 8


def text_sheet(content: bytes) -> Sheet:
    text, encoding = _decode(content)
    text = text.rstrip("\x00\x1a")
    start = text[:10_000]
    if len(_CONTROL.findall(start)) > 0.02 * len(start):
        raise InputError("This is a binary file. Export it as text (or CSV) from the program that wrote it.")
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # UTF-8 that was opened as Western text and saved again.
    for symbol in "µμ²Ω−⁻°′″εδθφ":
        text = text.replace(symbol.encode().decode("cp1252", "ignore"), symbol)
    sizes.check_rows(text.count("\n"), sizes.MAX_LINES)
    return Sheet("", f"{encoding} text", _filled_lines(text.split("\n")))


def _decode(content: bytes) -> tuple[str, str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, "replace"), encoding
    start = content[:2000]
    for encoding, high_bytes in (("UTF-16-LE", start[1::2]), ("UTF-16-BE", start[::2])):
        if high_bytes.count(0) > 0.7 * len(high_bytes):
            return content.decode(encoding, "replace"), "UTF-16"
    # Text in a code page is hardly ever valid UTF-8, so a few stray bytes do not outvote the rest.
    text = content.decode("UTF-8", "replace")
    stray = text.count("\ufffd") - content.count("\ufffd".encode())
    if not stray or 2 * stray < len(text) - len(text.encode("ascii", "ignore")):
        return text, "UTF-8"
    # Digits are the same in every code page. Only signs such as µ can change a result, so they decide.
    starts = {page: content[:50_000].decode(page, "replace") for page in _CODE_PAGES}
    page = next((page for sign in _UNIT_SIGNS for page in starts if sign.search(starts[page])), _CODE_PAGES[0])
    return content.decode(page, "replace"), page


def _filled_lines(texts: list[str]) -> Lines:
    lines = Lines()
    for index, text in enumerate(texts):
        if not _FILLED.search(text):
            continue
        if '"' in text:
            text = _whole_row(texts, index)
        lines.append(index + 1, text)
        sizes.check_rows(len(lines.texts), sizes.MAX_FILLED_LINES)
    return lines


def _whole_row(texts: list[str], index: int) -> str:
    """The row that begins at `index`. Lines that continue one of its quoted cells are taken from `texts`."""
    row = texts[index]
    if row.count('"') % 2 and _OPEN_QUOTE.search(row):
        for last in range(index + 1, min(index + _LINES_IN_A_CELL, len(texts))):
            if texts[last].count('"') % 2:
                row = " ".join(texts[index : last + 1])
                texts[index + 1 : last + 1] = [""] * (last - index)
                break
    bare = row.strip()
    return bare[1:-1] if bare.count('"') == 2 and bare[0] == bare[-1] == '"' else row
