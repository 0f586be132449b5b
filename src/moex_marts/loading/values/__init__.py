"""Turns the text of a cell into a number, a date, an id or one of a column's accepted values."""
