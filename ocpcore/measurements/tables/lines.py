"""Numbered lines of text, which is what every kind of file becomes first."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, overload


class Line(NamedTuple):
    number: int
    text: str


class Lines(Sequence[Line]):
    """Two plain lists. With an object for each line, the garbage collector's work would outgrow the reading."""

    def __init__(self, lines: Iterable[tuple[int, str]] = ()) -> None:
        self.numbers: list[int] = []
        self.texts: list[str] = []
        for number, text in lines:
            self.append(number, text)

    def append(self, number: int, text: str) -> None:
        self.numbers.append(number)
        self.texts.append(text)

    def __len__(self) -> int:
        return len(self.texts)

    def __iter__(self) -> Iterator[Line]:
        return map(Line, self.numbers, self.texts)

    @overload
    def __getitem__(self, index: int) -> Line: ...
    @overload
    def __getitem__(self, index: slice) -> "Lines": ...
    def __getitem__(self, index: int | slice) -> "Line | Lines":
        if not isinstance(index, slice):
            return Line(self.numbers[index], self.texts[index])
        part = Lines()
        part.numbers, part.texts = self.numbers[index], self.texts[index]
        return part


class Sheet(NamedTuple):
    """The filled lines of a text file or of a worksheet. `kind` describes it to the user."""

    name: str
    kind: str
    lines: Lines
