"""The margin harness: the project's own SQL models, run on one portfolio."""

from moex_marts.margin.desk import MarginDesk, open_desk
from moex_marts.margin.portfolio import Portfolio
from moex_marts.margin.portfolio_file import AssetSpec, OrderSpec, PortfolioSpec, read_portfolio

__all__ = [
    "AssetSpec",
    "MarginDesk",
    "OrderSpec",
    "Portfolio",
    "PortfolioSpec",
    "open_desk",
    "read_portfolio",
]
