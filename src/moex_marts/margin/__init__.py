"""The margin harness: the project's own SQL models, run on one portfolio or the whole book."""

from moex_marts.margin.book import Book
from moex_marts.margin.book_files import read_prices, read_rates
from moex_marts.margin.desk import MarginDesk, open_desk
from moex_marts.margin.portfolio import Portfolio
from moex_marts.margin.portfolio_file import AssetSpec, OrderSpec, PortfolioSpec, read_portfolio

__all__ = [
    "AssetSpec",
    "Book",
    "MarginDesk",
    "OrderSpec",
    "Portfolio",
    "PortfolioSpec",
    "open_desk",
    "read_portfolio",
    "read_prices",
    "read_rates",
]
