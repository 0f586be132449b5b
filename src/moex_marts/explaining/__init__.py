"""Explains one row of a mart from what the models have stored. It computes no figure itself."""

from moex_marts.explaining.answer import Explanation, explain_row
from moex_marts.explaining.printing import as_data, as_page

__all__ = ["Explanation", "as_data", "as_page", "explain_row"]
