"""Keeps text from users' files harmless on its way to a terminal or a spreadsheet."""

import unicodedata

_FORMULA_STARTS = ("=", "+", "-", "@")
_JOINERS = "\u200c\u200d"  # Invisible, but part of the spelling in some scripts.


def printable(text: str, limit: int = 120) -> str:
    """One line of at most `limit` characters, with no control codes."""
    start = text[: limit + 1]
    kept = "".join(each if each.isprintable() or each in _JOINERS else " " for each in start).strip()
    return kept if len(text) <= limit else kept[: limit - 1] + "…"


def _looks_like_formula(text: str) -> bool:
    # Spreadsheets in East Asian locales also run formulas typed with full-width signs.
    return unicodedata.normalize("NFKC", text[:1]).startswith(_FORMULA_STARTS)


def spreadsheet_text(name: str) -> str:
    """Text that a spreadsheet shows rather than runs. A CSV writer must still quote it."""
    # Where the semicolon is the list separator, it begins a new cell even in our comma-separated files.
    parts = printable(name, len(name)).split(";")
    return ";".join(f"'{part}" if _looks_like_formula(part.lstrip(' "')) else part for part in parts)


def original_text(cell: str) -> str:
    """Undo `spreadsheet_text`, so that exported names read back unchanged."""
    return ";".join(
        part[1:] if part.startswith("'") and _looks_like_formula(part[1:].lstrip(' "')) else part
        for part in cell.split(";")
    )
