"""Renders the boards in `charts/` to HTML files."""

from moex_marts.reporting.pages import BOARDS, Selection
from moex_marts.reporting.rendering import NOT_INSTALLED, can_render
from moex_marts.reporting.run import write_report

__all__ = ["BOARDS", "NOT_INSTALLED", "Selection", "can_render", "write_report"]
