"""What the parts of the margin reference share."""

from decimal import ROUND_HALF_UP, Decimal

ZERO, ONE = Decimal(0), Decimal(1)


def money(value):
    return None if value is None else Decimal(value).quantize(Decimal("0.01"), ROUND_HALF_UP)


def total(values):
    values = list(values)
    return None if None in values else sum(values, ZERO)


def latest(rows, date_column, day):
    return max((r for r in rows if r[date_column] <= day), key=lambda r: r[date_column], default={})


def min_rate(rate, sign, rules):
    """The minimum rate of an initial one. `sign` is -1 for a long, and 1 for a short."""
    return rate and (sign * ((1 + sign * rate).sqrt() - 1) if rules == 2014 else rate / 2)


def knur_rate(rate, sign):
    return rate and sign * ((1 + sign * rate) ** Decimal("1.4") - 1)
