"""Numbers as people write them."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from moex_marts.loading.problems import BadValue

MAX_DIGITS = 30
# A spreadsheet saves a number of twelve digits or more as 1.23457E+11, without the rest.
ROUNDED_FROM_EXPONENT = 11
# A float holds fifteen digits. A longer id that has passed through one is no longer that id.
FLOAT_DIGITS = 15
LOST_DIGITS = "a spreadsheet has rounded this value; export it again, with the column as text"

_SIGNS = str.maketrans({"\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'", "−": "-", "–": "-"})
# Most numbers: no groups, and not three digits after the mark, which might be a group.
_PLAIN = re.compile(r"-?[0-9]{1,20}(?:[.,](?![0-9]{3}$)[0-9]{1,20})?")
# Not the fraction of a second.
_THREE_DECIMALS = re.compile(r"\.(?<!:[0-9][0-9]\.)[0-9]{3}(?![0-9])")
_NOT_FINITE = re.compile(r"[-+]?(s?nan|inf|infinity|∞)", re.IGNORECASE)
_EXPONENT = re.compile(r"[-+]?[0-9]+([.,][0-9]*)?[eE][-+]?[0-9]+")


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[ '{other}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    return re.compile(
        rf"(?P<sign>[-+]?)(?=[{mark}]?[0-9])(?P<whole>[0-9]*|{grouped})"
        rf"(?:[{mark}](?P<fraction>[0-9]*))?(?P<exponent>[eE][-+]?[0-9]{{1,3}})?"
    )


_MARKS = {"point": ".", "comma": ","}
_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}


class Exact(str):
    """A number from a typed cell of a workbook or of JSON: its point is a decimal point."""


def _readings(text: str) -> dict[str, Decimal]:
    """The value under each decimal mark with which the text is a number."""
    text = text.translate(_SIGNS)
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    readings = {}
    for mark, grammar in _GRAMMARS.items():
        found = grammar.fullmatch(text)
        if found and not (found["gap"] and found["exponent"]):
            whole = found["whole"].replace(found["gap"] or " ", "")
            readings[mark] = Decimal(
                f"{found['sign']}0{whole}.{found['fraction'] or ''}{found['exponent'] or ''}"
            )
    return readings


@dataclass
class _Evidence:
    """What the numbers of a file show about the way it writes them."""

    marks: set[str] = field(default_factory=set)
    groups_by_space: bool = False
    groups_by_point: bool = False
    has_doubtful_point: bool = False

    def add(self, text: str) -> None:
        if text.isdigit() or isinstance(text, Exact):
            return
        if _PLAIN.fullmatch(text):
            self.marks.update(mark for mark, sign in _MARKS.items() if sign in text)
            return
        readings = _readings(text)
        if len(readings) == 1:
            self.marks.update(readings)
            self.groups_by_point |= "comma" in readings and "." in text
        elif readings:
            self.groups_by_space |= " " in text.translate(_SIGNS)
            self.has_doubtful_point |= "." in text


class Numbers:
    """Reads the numbers of one file. Only for one like 1,234 does it look at the others.

    `surveys` give the cells that may settle the question, the most telling first.
    """

    def __init__(self, decimal: str | None = None, *surveys: Callable[[], Iterable[str]]) -> None:
        self._chosen = decimal
        self._surveys = surveys
        self._has_met_comma = False
        # The texts that could be read two ways, as they were read.
        self.guesses: dict[str, Decimal] = {}
        self._notes: dict[str, str] = {}

    def read(self, text: str) -> Decimal:
        self._has_met_comma |= "," in text
        if _PLAIN.fullmatch(text):
            return Decimal(text.replace(",", "."))
        readings = _readings(text)
        if not readings:
            finite = not _NOT_FINITE.fullmatch(text)
            raise BadValue("not a number" if finite else "NaN and infinities are not accepted")
        values = set(readings.values())
        value = values.pop() if len(values) == 1 else self._one_of(text, readings)
        exponent = int(value.as_tuple().exponent)
        if exponent > 0 and value.adjusted() >= ROUNDED_FROM_EXPONENT:
            raise BadValue(LOST_DIGITS)
        if value.adjusted() >= MAX_DIGITS or exponent < -2 * MAX_DIGITS:
            raise BadValue("the number has too many digits")
        return value

    def read_integer(self, text: str, bits: int, *, is_id: bool = False) -> int:
        if text.isascii() and text.isdigit() and len(text) < 20 and not int(text) >> (bits - 1):
            return int(text)
        if is_id and _EXPONENT.fullmatch(text):
            raise BadValue(LOST_DIGITS)
        value = self.read(text)
        if value != value.to_integral_value():
            raise BadValue("not a whole number")
        if value.adjusted() >= FLOAT_DIGITS and value.as_tuple().exponent != 0:
            raise BadValue(LOST_DIGITS)
        if not -(2 ** (bits - 1)) <= value < 2 ** (bits - 1):
            raise BadValue(f"too large for a {bits}-bit integer")
        return int(value)

    def note_on(self, column: str, cell: str, *, is_whole: bool = False) -> str | None:
        """If the cell that has been read was a guess, the one note for its column."""
        text = cell.strip("%₽руб.РУБ \xa0")
        if (value := self.guesses.get(text)) is None:
            return None
        read_as = f"{value.normalize():f}"
        if is_whole and value % 1:
            raise BadValue(
                f"this would be {read_as}, a fraction of a unit; if that is meant, say so with "
                f"--decimal {'comma' if ',' in text else 'point'}, or else remove the separator"
            )
        return self._notes.setdefault(
            column,
            f"{column} '{text}' can be read two ways; it is read as {read_as}, and others like it "
            "in the same way. If that is wrong, save the file without thousands separators",
        )

    def may_hide_a_guess(self, lines: str) -> bool:
        """Whether lines in PostgreSQL's notation have a 6.622 that nothing in the file explains."""
        return bool(_THREE_DECIMALS.search(lines)) and not self._shows_decimal_point

    @cached_property
    def _shows_decimal_point(self) -> bool:
        cells = (text for survey in self._surveys for text in survey())
        return self._chosen == "point" or any(
            "." in text and list(_readings(text)) == ["point"] for text in cells
        )

    def _one_of(self, text: str, readings: dict[str, Decimal]) -> Decimal:
        mark = self._mark_of(text)
        is_settled = isinstance(text, Exact) or mark == self._chosen
        if not is_settled and not (mark == "point" and "." in text and self._shows_decimal_point):
            self.guesses[text] = readings[mark]
        return readings[mark]

    def doubts_points(self) -> bool:
        """Whether the file has turned out to hold both 1.234 and decimal commas alone."""
        return (
            self._has_met_comma
            and self._evidence.has_doubtful_point
            and self._evidence.marks == {"comma"}
        )

    @cached_property
    def _evidence(self) -> _Evidence:
        evidence = _Evidence()
        for survey in self._surveys:
            if not evidence.marks:
                for text in survey():
                    evidence.add(text)
        return evidence

    def _mark_of(self, text: str) -> str:
        if isinstance(text, Exact):
            return "point"
        marks = self._evidence.marks
        if "." in text:
            return self._mark_of_point(marks)
        if len(marks) == 1:
            return next(iter(marks))
        if not marks and self._evidence.groups_by_space:
            return "comma"
        return self._choice("comma")

    def _mark_of_point(self, marks: set[str]) -> str:
        """A point is a decimal point, as in a clean file, unless something says otherwise."""
        if marks == {"comma"}:
            return "comma" if self._evidence.groups_by_point else self._choice("point")
        if not marks and self._chosen == "comma":
            # The option may have been meant for another file of the folder.
            raise BadValue(
                "this file has no decimal commas; load it without --decimal comma, "
                "or remove its thousands separators"
            )
        return "point"

    def _choice(self, sign: str) -> str:
        if self._chosen is None:
            raise BadValue(
                f"ambiguous: the {sign} may mark decimals or thousands; "
                "name the decimal mark with --decimal comma or --decimal point"
            )
        return self._chosen
