"""Dates and times as people write them. Every time comes out as Moscow wall time."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone
from functools import cached_property, lru_cache
from itertools import pairwise
from zoneinfo import ZoneInfo

from moex_marts.loading.problems import BadValue

MOSCOW = "Europe/Moscow"
CACHED_DAYS = 4096
FIRST_YEAR = 1900
# Two-digit years run from 1970 to 2069.
CENTURY_PIVOT = 70

_MONTH_NAMES = (
    "jan feb mar apr may jun jul aug sep oct nov dec",
    "янв фев мар апр май июн июл авг сен окт ноя дек",
)
_MONTHS = {"мая": 5} | {
    name: number for names in _MONTH_NAMES for number, name in enumerate(names.split(), 1)
}
_CLOCK = re.compile(
    r"(?:^|(?<=[0-9])T|,? +)(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})"
    r"(?::(?P<second>[0-9]{2})(?:[.,](?P<fraction>[0-9]{1,9}))?)? ?(?P<half>[AP]M)?"
    r" ?(?P<name>Z|UTC|GMT|MSK|МСК)?"
    r" ?(?:(?P<sign>[-+])(?P<h>[01]?[0-9])(?::?(?P<m>[0-5][0-9]))?)?$",
    re.IGNORECASE,
)
# Most timestamps. They need no search for the clock, and have no zone.
_PLAIN = re.compile(
    r"([-./0-9]{8,10})[ T]((?:[01][0-9]|2[0-3])(?::[0-5][0-9]){2}(?:\.[0-9]{1,6})?)"
)
_NUMERIC = re.compile(r"([0-9]{1,4})([-./])([0-9]{1,2})\2([0-9]{1,4})")
_NAMED = (
    re.compile(r"(?P<d>[0-9]{1,2})[-. ](?P<m>[^\W\d]{3,9})\.?[-. ](?P<y>[0-9]{2}|[0-9]{4})"),
    re.compile(r"(?P<m>[^\W\d]{3,9})\.? (?P<d>[0-9]{1,2}),? (?P<y>[0-9]{4})"),
)
# A spreadsheet's count of days, with the time as a fraction.
_SERIAL = re.compile(r"([0-9]{5})(?:[.,]([0-9]+))?")
SERIAL_ZERO = date(1899, 12, 30)
_NOT_A_DATE = "not a date; write it as 2024-02-15 or 15.02.2024"


def moscow_now() -> datetime:
    return datetime.now(ZoneInfo(MOSCOW)).replace(tzinfo=None)


def _split(text: str) -> tuple[str, re.Match[str] | None]:
    text = " ".join(text.split())
    clock = _CLOCK.search(text)
    day = text[: clock.start()] if clock else text
    return day.removesuffix("г.").rstrip(), clock


def is_time_alone(text: str) -> bool:
    return not _split(text)[0]


def _layout(text: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The three numbers of a date, and the orders in which they may stand."""
    if re.fullmatch(r"[0-9]{8}", text):
        return (text[:4], text[4:6], text[6:]), ("ymd",)
    if re.fullmatch(r"[0-9]{6}", text):
        return (text[:2], text[2:4], text[4:]), ("ymd", "dmy")
    if found := _NUMERIC.fullmatch(text):
        first, separator, second, third = found.groups()
        orders = {".": ("dmy",), "/": ("dmy", "mdy"), "-": ("dmy", "mdy", "ymd")}[separator]
        return (first, second, third), ("ymd",) if len(first) == 4 else orders
    for pattern in _NAMED:
        if (found := pattern.fullmatch(text)) and (month := _MONTHS.get(found["m"][:3].lower())):
            return (found["d"], str(month), found["y"]), ("dmy",)
    return (), ()


def _dates(numbers: tuple[str, ...], orders: Iterable[str]) -> dict[str, date]:
    """The date under each order with which there is such a day."""
    dates = {}
    for order in orders:
        year, month, day = (numbers[order.index(letter)] for letter in "ymd")
        century = 0 if len(year) != 2 else 2000 if int(year) < CENTURY_PIVOT else 1900
        if century + int(year) >= FIRST_YEAR and len(day) <= 2:
            with suppress(ValueError):
                dates[order] = date(century + int(year), int(month), int(day))
    return dates


def _time(clock: re.Match[str]) -> time:
    hour = int(clock["hour"])
    if clock["half"] and 1 <= hour <= 12:
        hour = hour % 12 + (12 if clock["half"].upper() == "PM" else 0)
    zone = None
    if clock["sign"] or (clock["name"] or "").upper() in ("Z", "UTC", "GMT"):
        offset = timedelta(hours=int(clock["h"] or 0), minutes=int(clock["m"] or 0))
        zone = timezone(-offset if clock["sign"] == "-" else offset)
    microsecond = int((clock["fraction"] or "").ljust(6, "0")[:6])
    if clock["sign"] and (clock["name"] or "").upper() in ("MSK", "МСК"):
        raise BadValue("write the zone as an offset from UTC, such as +05:00")
    try:
        return time(hour, int(clock["minute"]), int(clock["second"] or 0), microsecond, zone)
    except ValueError:
        raise BadValue("there is no such time of day") from None


def _in_moscow(day: date, clock: time) -> datetime:
    moment = datetime.combine(day, clock)
    if moment.tzinfo is None:
        return moment
    try:
        return moment.astimezone(ZoneInfo(MOSCOW)).replace(tzinfo=None)
    except OverflowError:
        raise BadValue("there is no such day") from None


def _is_surely_serial(text: str) -> bool:
    """40324 may be 04.03.24, but 45337 has no month in the middle."""
    serial = _SERIAL.fullmatch(text)
    return bool(serial and (serial[2] or not 1 <= int(text[1:3]) <= 12))


def _is_scattered(days: list[date]) -> bool:
    return sum((later - day).days > 7 for day, later in pairwise(days)) * 2 >= len(days) > 1


class Dates:
    """Reads the dates of one file. Only for one like 03/04/24 does it survey the others."""

    def __init__(
        self,
        order: str | None = None,
        survey: Callable[[], Iterable[str]] = tuple,
        is_series: bool = False,
    ) -> None:
        self._is_series = is_series
        self._chosen = order
        self._survey = survey
        self._day = lru_cache(CACHED_DAYS)(self._read_day)

    def read_date(self, text: str) -> date:
        day, clock = _split(text)
        # Midnight is how tools write a plain date, whatever zone they add to it.
        if clock is None or _time(clock).replace(tzinfo=None) == time():
            return self._day(day)
        return _in_moscow(self._day(day), _time(clock)).date()

    def read_timestamp(self, text: str, on: date | None = None) -> datetime:
        """`on` is the day for a time that is written without one."""
        if plain := _PLAIN.fullmatch(text):
            return datetime.combine(self._day(plain[1]), time.fromisoformat(plain[2]))
        day, clock = _split(text)
        if clock is None:
            if ":" in text:
                raise BadValue("not a time; write it as 2024-02-15 10:30:00, with any UTC offset")
            serial = _SERIAL.fullmatch(day)
            seconds = round(float(f"0.{serial and serial[2] or 0}") * 86400)
            return datetime.combine(self._day(day), time()) + timedelta(seconds=min(seconds, 86399))
        if day:
            return _in_moscow(self._day(day), _time(clock))
        if on is None:
            raise BadValue("the time has no date")
        return datetime.combine(on, _in_moscow(on, _time(clock)).time())

    def _read_day(self, text: str) -> date:
        numbers, orders = _layout(text)
        if not orders:
            return self._read_serial(text)
        if self._chosen == "ymd" and len(orders) > 1 and len(numbers[2]) == 2:
            orders = (*orders, "ymd")
        dates = _dates(numbers, orders)
        if not dates:
            raise BadValue("there is no such day")
        if len(set(dates.values())) > 1:
            dates = {o: day for o, day in dates.items() if o not in self._ruled_out} or dates
        if len(set(dates.values())) == 1:
            return next(iter(dates.values()))
        if self._chosen in dates:
            return dates[self._chosen]
        readings = " or ".join(f"{day} (--date-order {order})" for order, day in dates.items())
        raise BadValue(f"ambiguous: it may be {readings}")

    def _read_serial(self, text: str) -> date:
        serial = _SERIAL.fullmatch(text)
        day = SERIAL_ZERO + timedelta(int(serial[1])) if serial else date.min
        if not CENTURY_PIVOT <= day.year - FIRST_YEAR < CENTURY_PIVOT + 100:
            raise BadValue(_NOT_A_DATE)
        if not (_is_surely_serial(text) or self._has_serials):
            raise BadValue(
                "a spreadsheet's day number, or a date that has lost its first zero; "
                "write it as 2024-02-15"
            )
        return day

    @cached_property
    def _has_serials(self) -> bool:
        return any(map(_is_surely_serial, self._survey()))

    @cached_property
    def _ruled_out(self) -> set[str]:
        """The orders in which some date of the file cannot be."""
        ruled_out: set[str] = set()
        previous = None
        series: dict[str, set[date]] = {"ymd": set(), "dmy": set()}
        for text in self._survey():
            if text != previous:
                numbers, orders = _layout(_split(text)[0])
                if len(orders) > 1 and (possible := _dates(numbers, orders)):
                    ruled_out |= set(orders) - set(possible)
                    for order in possible if self._is_series and text.isdigit() else ():
                        series[order].add(possible[order])
            previous = text
        # 200103, 200106, 200108 are days of one week, not of three different years.
        scattered = {order for order, days in series.items() if _is_scattered(sorted(days))}
        return ruled_out | scattered if len(scattered) == 1 else ruled_out
