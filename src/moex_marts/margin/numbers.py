"""Checks the numbers that a caller gives."""

from decimal import Decimal, InvalidOperation

from moex_marts.errors import UserError

Number = Decimal | int | str
LARGEST = Decimal("1e20")


def number(
    name: str,
    value: Number,
    *,
    above: int | None = None,
    least: int | None = None,
    most: Decimal | int | None = None,
) -> Decimal:
    try:
        result = Decimal(str(value))
    except InvalidOperation:
        result = Decimal("NaN")
    if not result.is_finite() or result.copy_abs() > LARGEST:
        raise UserError(f"{name} is {value!r}, and must be a number such as 0.25, up to {LARGEST}.")
    if above is not None and result <= above:
        raise UserError(f"{name} is {value}, and must be above {above}.")
    if most is not None and not (least or 0) <= result <= most:
        raise UserError(f"{name} is {value}, and must be from {least or 0} to {most}.")
    if least is not None and result < least:
        raise UserError(f"{name} is {value}, and must be {least} or more.")
    return result


def whole_number(name: str, value: Number, least: int) -> int:
    result = number(name, value, least=least, most=10_000)
    if result != int(result):
        raise UserError(f"{name} is {value}, and must be a whole number.")
    return int(result)
