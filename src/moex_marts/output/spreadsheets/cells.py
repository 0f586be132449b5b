"""What both formats must know about Excel's numbers."""

from decimal import Decimal

EXCEL_DIGITS = 15


def is_id(column: str) -> bool:
    """An id is a name, even when it is an integer: Excel would show 9.0E+11."""
    return column.endswith("_id")


def loses_digits(number: int | Decimal) -> bool:
    """Whether Excel would change the units or the kopecks. Finer places of a rate may round."""
    whole, _, fraction = f"{Decimal(number):f}".lstrip("-").partition(".")
    return len((whole + fraction[:2].rstrip("0")).lstrip("0")) > EXCEL_DIGITS
