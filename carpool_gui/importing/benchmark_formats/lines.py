"""The numbers on a benchmark file's lines."""

from collections.abc import Iterable
from typing import NamedTuple

from carpool_gui.wording import count_of

LARGEST = 1e6
Rows = list[list[float]]


class Line(NamedTuple):
    number: int
    text: str

    def numbers(self, count: int) -> list[float]:
        try:
            values = [float(word) for word in self.text.split()]
        except ValueError:
            values = []
        if len(values) != count or not all(abs(value) <= LARGEST for value in values):
            raise self.should_hold(f"{count_of(count, 'number')} of at most a million")
        return values

    def should_hold(self, what: str) -> ValueError:
        return ValueError(f"line {self.number} should hold {what}, not “{self.text[:60]}”")


def filled(lines: Iterable[str]) -> list[Line]:
    """Those that hold something, up to any EOF."""
    found = []
    for number, text in enumerate(map(str.strip, lines), 1):
        if text == "EOF":
            break
        if text:
            found.append(Line(number, text))
    return found


def table(lines: list[str], first_width: int) -> Rows:
    """A short row about the fleet, then rows of seven."""
    rows = [line.numbers(7 if at else first_width) for at, line in enumerate(filled(lines))]
    if len(rows) < 3:
        raise ValueError("it lists nobody")
    return rows
