"""The rendered pages: what they say, what they draw, and what they must not."""

import re
from datetime import date

import pytest
import yaml
from support import awkward
from support.pages import Page
from support.warehouse import PROJECT

from moex_marts.database import Database
from moex_marts.errors import UserError
from moex_marts.reporting import BOARDS, can_render
from moex_marts.reporting.pages import Selection, file_stem, plan_pages

pytestmark = pytest.mark.skipif(not can_render(), reason="dbt-charts needs Python 3.13 or older")


@pytest.fixture(scope="module")
def demo_pages(demo):
    return {path.stem: Page(path) for path in (demo.home / "demo-report").glob("*.html")}


@pytest.fixture(scope="module")
def pages(loaded):
    """The awkward data's pages, one of them written over an older file."""
    folder = loaded.home / "report"
    folder.mkdir()
    (folder / "risk_desk.html").write_text("stale")
    loaded.run("report")
    return {path.stem: Page(path) for path in folder.glob("*.html")}


def test_demo_has_four_boards_marked_synthetic_that_fetch_nothing(demo_pages):
    boards = {"net_volume-GAZP", "peoples_portfolio", "review-MEMBER", "risk_desk"}
    assert set(demo_pages) == boards | {"index"}
    for page in demo_pages.values():
        assert "synthetic data" in page.text.lower()
        for _, attributes in page.elements:
            for name in {"src", "href", "xlink:href"} & set(attributes):
                assert re.match(r"#|data:|[\w-]+\.html$", attributes[name])
        assert not re.search(r"url\(\s*['\"]?(https?:|/)|@import", page.html)


def test_real_data_is_not_called_synthetic(pages):
    assert not any("synthetic" in page.text.lower() for page in pages.values())


def test_withheld_days_have_no_bar_and_break_the_lines(demo, demo_pages):
    page = demo_pages["net_volume-GAZP"]
    published = demo.query("select 1 from moex_marts.net_volume_daily where product = 'GAZP'")
    # The first day has an empty window, so nobody is in BASE_H.
    assert len(published) == (79 - 2) * 3
    assert len(page.bars()) == len(published)
    assert page.has_row("January 2024", "9", "March 2024", "19")
    assert not [bar for bar in page.bars() if "Mar 19" in bar]
    # Three groups in two pieces each, and the price in one.
    assert [line.count("M") for line in page.lines()] == [2, 2, 2, 1]


def test_top_ten_is_the_published_one(demo, demo_pages):
    page = demo_pages["peoples_portfolio"]
    for row in demo.query(
        "select * from moex_marts.peoples_portfolio_periods "
        "where trade_date = '2024-04-30' and period_type = 'month' and value_rank <= 10"
    ):
        share, value = f"{row['portfolio_share']:.1%}", f"{row['value_rub']:,}"
        assert page.has_row(str(row["value_rank"]), row["instrument_id"], share, value)
        assert f"{row['top10_share']:.1%}" in page.texts


def test_risk_desk_counts_statuses_and_lists_those_closing(demo, demo_pages):
    page = demo_pages["risk_desk"]
    rows = demo.query(
        "select * from moex_private.margin_portfolios where as_of_date = '2024-04-30'"
    )
    for status in ("closing", "demand", "restriction", "normal"):
        count = sum(row["status"] == status for row in rows)
        assert re.search(rf"\b{count} ?{status.title()} \(", page.text)
    for row in rows:
        if row["status"] == "closing":
            assert page.has_row(row["client_id"], "closing")
            assert f"{row['portfolio_value']:,}" in page.texts


def test_review_is_exact_and_its_ids_stay_text(pages):
    page = pages[f"review-{file_stem(awkward.REVIEW)}"]
    # 123,456,789,012,345 shares gain 1.01 each: more digits than a float has.
    profit = "124,691,356,902,468.45"
    assert page.has_row(awkward.REVIEW, "client", "007")
    assert page.has_row("RUB", profit, "0.00", profit, f"-{profit}")
    assert page.has_row(str(awkward.LARGEST_ID), "101.01", "1", profit)
    assert page.has_row("R", "closed", "purchases − sales")


def test_markup_in_ids_makes_no_elements(pages):
    assert awkward.MARKUP in pages["review-MANY"].texts
    assert pages["risk_desk"].has_row(awkward.MARKUP, "closing")
    assert pages["risk_desk"].has_row("007", "closing")
    assert f"Review: {awkward.REVIEW}" in pages["index"].texts
    for page in pages.values():
        assert not {"img", "b"} & {tag for tag, _ in page.elements}


def test_review_lists_every_lot_or_says_that_it_does_not(loaded, pages, tmp_path):
    trade_ids = {str(100 + n) for n in range(awkward.MANY_LOTS)}
    assert trade_ids <= set(pages["review-MANY"].texts)
    assert "Every lot is listed above: 60 in all" in pages["review-MANY"].text
    assert "does not list" not in pages["review-MANY"].text

    loaded.run("report", "--review", "MANY", "--most-lots", 5, "--out", tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"index.html", "review-MANY.html"}
    cut = Page(tmp_path / "review-MANY.html")
    assert len(trade_ids & set(cut.texts)) == 5
    assert "does not list every lot" in cut.text and "first 5 of 60 lots" in cut.text
    assert cut.has_row("RUB", "0.00", "60.00", "60.00")


def test_a_missing_price_makes_totals_unknown_and_not_smaller(pages):
    assert pages["review-UNPRICED"].has_row("RUB", "0.00", "unknown", "unknown", "unknown")
    assert pages["review-UNPRICED"].has_row("0.00", "100.00", "100.00", "RUB")

    portfolio = pages["peoples_portfolio"]
    assert re.search("unknown ?Value, roubles", portfolio.text) and "2 of 4" in portfolio.text
    assert portfolio.has_row("NOPRICE", "5", "a close price")
    assert "The top ten on the last day" not in portfolio.text
    assert [line.count("L") for line in portfolio.lines()] == [1]

    assert re.search(r"\b1 ?Unknown", pages["risk_desk"].text)
    assert "not known to be safe" in pages["risk_desk"].text
    assert "1 account(s) had a snapshot" in pages["risk_desk"].text


def test_a_product_with_no_published_day_draws_no_volume(pages):
    page = pages["net_volume-SBER"]
    assert "No day is published" in page.text and "4 of 4" in page.text
    assert not page.bars()


def test_an_empty_family_says_which_inputs_it_needs(loaded):
    needed = {
        "net_volume": "order_counts",
        "peoples_portfolio": "resident individuals",
        "review": "reviews",
        "risk_desk": "broker_rates",
    }
    for board, words in needed.items():
        text = Page(loaded.home / "first-report" / f"{board}.html").text
        assert "nothing to show yet" in text and words in text


def test_dates_choose_the_pages(demo):
    with Database(demo.url, "test").connect() as connection:
        planned, _ = plan_pages(connection, Selection(last_day=date(2024, 2, 1)))
        with pytest.raises(UserError, match="no rows for the review 'nope'.*'MEMBER'"):
            plan_pages(connection, Selection(subjects={"review": ("nope",)}))
    boards = [page.board for page in planned]
    assert boards == ["net_volume"] * 5 + ["peoples_portfolio"] + ["review"] * 8 + ["empty"]


def test_file_names_are_harmless_and_distinct():
    ids = ["A", "a", "../a", "a/", "..", "", "Я" * 500, "Я" * 501, "a\n", "A\n"]
    stems = [file_stem(text) for text in ids]
    assert len({stem.lower() for stem in stems}) == len(ids)
    assert all(re.fullmatch(r"[\w-]+", stem) and len(stem.encode()) < 200 for stem in stems)


def test_exposures_name_the_marts_that_the_boards_read():
    declared = yaml.safe_load((PROJECT / "models" / "_exposures.yml").read_text())["exposures"]
    exposures = {each["name"]: set(each["depends_on"]) for each in declared}
    for board in BOARDS:
        text = (PROJECT / "charts" / f"{board}.yml").read_text(encoding="utf-8")
        read = re.findall(r"(?:from|join) moex_(?:marts|private)\.(\w+)", text)
        assert exposures[f"{board}_board"] == {f"ref('{name}')" for name in read}
