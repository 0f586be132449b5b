"""The rendered pages: what they say, what they draw, and what they must not."""

import re
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pytest
import yaml
from support import awkward
from support.pages import Page, failed_build
from support.warehouse import PROJECT

from moex_marts.commands.demo import ACCOUNT
from moex_marts.database import Database
from moex_marts.errors import UserError
from moex_marts.reporting import BOARDS, can_render, review
from moex_marts.reporting.documents import Documents
from moex_marts.reporting.index import index_content
from moex_marts.reporting.language import language
from moex_marts.reporting.pages import Selection, file_stem, plan_pages

pytestmark = pytest.mark.skipif(not can_render(), reason="dbt-charts needs Python 3.13 or older")
ACCOUNTS = (awkward.MARKUP, awkward.FORMULA, "1E5")


@pytest.fixture(scope="module")
def demo_pages(demo):
    return {path.stem: Page(path) for path in (demo.home / "demo-report").glob("*.html")}


@pytest.fixture(scope="module")
def pages(loaded):
    """The awkward data's pages, one of them written over an older file."""
    folder = loaded.home / "report"
    folder.mkdir()
    (folder / "risk_desk.html").write_text("stale")
    assert "does not fit" not in loaded.run("report").stdout
    return {path.stem: Page(path) for path in folder.glob("*.html")}


@pytest.fixture(scope="module")
def after_failure(loaded, tmp_path_factory):
    """Some pages for the day before the last, made after a build has failed."""
    folder = tmp_path_factory.mktemp("after-failure")
    with failed_build(loaded):
        options = ["--to=2024-03-05", "--board=risk_desk", "--review=MANY"]
        options += [f"--account={each}" for each in ACCOUNTS]
        run = loaded.run("report", "--out", folder, *options, env={"TZ": "America/New_York"})
    assert run.stdout.count("build failed") == 1
    return {path.stem: Page(path) for path in folder.iterdir()}


@pytest.fixture(scope="module")
def accounts(after_failure):
    assert "results" not in after_failure
    return {each: after_failure[f"results-{file_stem(each)}"] for each in ACCOUNTS}


def money(value):
    return f"{value:,.2f}".replace("-", "\N{MINUS SIGN}")


def test_demo_has_every_board_marked_synthetic_that_fetch_nothing(demo_pages):
    boards = {"net_volume-GAZP", "peoples_portfolio", "review-MEMBER", "risk_desk"}
    assert set(demo_pages) == boards | {"results", f"results-{ACCOUNT}", "index"}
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
    assert page.has_row("Dates", "Number of trading days", "09.01.2024", "1", "19.03.2024", "1")
    days = [re.search(r"\d\d\.\d\d|[A-Z][a-z]{2} \d+", bar)[0] for bar in page.bars()]
    assert len(set(days)) == 79 - 2 and not {"19.03", "Mar 19"} & set(days)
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
    assert page.has_row(awkward.REVIEW, "Agent", "007", "(client)")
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
    assert "1 account(s) not in breach had a snapshot" in pages["risk_desk"].text


def test_open_breaches_come_first_and_the_overdue_lead_them(demo, demo_pages):
    texts = [text for text in demo_pages["risk_desk"].texts if text]
    section = texts[texts.index("Open breaches") : texts.index("What to close")]
    assert texts.index("What to close") < texts.index("Nearest to closing")
    breaches = demo.query("select * from moex_private.margin_breaches where ended_on is null")
    listed = [text for text in section if text.startswith("MARGIN-")]
    assert sorted(listed) == sorted(row["client_id"] for row in breaches)
    overdue = [row for row in breaches if row["is_overdue"] and row["last_status"] == "closing"]
    assert overdue and set(listed[: len(overdue)]) == {row["client_id"] for row in overdue}
    for row in overdue:
        days = (f"{row[name]:%d.%m.%Y}" for name in ("started_on", "close_by"))
        assert demo_pages["risk_desk"].has_row(*days, "overdue")
    assert section.count("overdue") == len(overdue)
    missed = sum(bool(row["is_overdue"]) for row in breaches) - len(overdue)
    assert section.count("missed earlier") == missed > 0
    accounts = len(demo.query("select distinct client_id from moex_private.margin_portfolios"))
    assert demo_pages["index"].has_row("Risk desk", "30.04.2024", str(accounts), str(len(overdue)))


def test_risk_desk_shows_doubts_the_dates_of_prices_and_the_rules(demo, demo_pages, pages):
    page = demo_pages["risk_desk"]
    last_day = "where as_of_date = '2024-04-30'"
    rows = demo.query(f"select * from moex_private.margin_portfolios {last_day}")
    assert f"{len(rows)} accounts; rules of {rows[0]['margin_rules']}" in page.text
    doubtful = [row for row in rows if row["doubts"]]
    for row in doubtful:
        figures = (f"{row[name]:,}" for name in ("portfolio_value", "initial_margin"))
        assert page.has_row(
            row["client_id"], row["status"], *figures, row["doubts"].replace(",", ";")
        )
    old = demo.query(
        f"select * from moex_private.margin_positions {last_day} and price_date < as_of_date"
    )
    for row in old:
        assert page.has_row(row["asset_id"], f"{row['price_date']:%d.%m.%Y}")
    assert doubtful and old
    # 100 shares at 100 less a debt of 9,500 leave 500. At a legal entity's 0.2, 25 may stay.
    assert pages["risk_desk"].has_row("007", "sell", "SBER", "75", "75", "100", "06.03.2024")
    assert pages["risk_desk"].has_row("NOPRICE", "no price")


def test_an_account_in_closing_is_counted_on_its_older_snapshot(pages):
    page = pages["risk_desk"]
    assert re.search(r"\b3 ?Closing \(закрытие\) ?1 on an older snapshot", page.text)
    doubt = "snapshot of 05.03.2024"
    assert page.has_row(
        "LATE", "closing", "05.03.2024", "06.03.2024", "not known", "1,500.00", doubt
    )
    assert page.has_row("LATE", "sell", "SBER", "75", "75", "100", "05.03.2024")


def test_a_close_out_is_in_lots_and_in_units(demo, demo_pages, inputs):
    lot_sizes = {row["instrument_id"]: row.get("lot_size") for row in inputs["instruments"]}
    trades = demo.query(
        "select * from moex_private.margin_close_outs where as_of_date = '2024-04-30'"
    )
    assert any(lot_sizes[row["asset_id"]] > 1 for row in trades)
    for row in trades:
        lots, units = row["quantity"] / lot_sizes[row["asset_id"]], row["quantity"]
        assert demo_pages["risk_desk"].has_row(row["asset_id"], f"{lots:,.0f}", f"{units:,.0f}")


def test_an_assumed_deadline_is_marked_on_its_own_row_only(pages, demo_pages):
    assumed = "the usual calendar is assumed"
    assert pages["risk_desk"].has_row("007", "closing", "06.03.2024", "07.03.2024", assumed)
    assert assumed not in demo_pages["risk_desk"].text


def test_an_axis_has_no_half_of_an_account_or_of_a_day(after_failure, accounts):
    desk = after_failure["risk_desk"]
    assert desk.has_row("05.03", "0", "1", "2", "unknown") and "1.5" not in desk.texts
    assert accounts[awkward.MARKUP].has_row("01.03", "02.03", "03.03", "04.03", "05.03")


def test_every_page_says_when_it_was_made_in_moscow_time(pages):
    for page in pages.values():
        made = re.search(r"Made by moex-marts on (.{16}), Moscow time", page.text)[1]
        age = datetime.now(UTC) - datetime.strptime(f"{made} +0300", "%d.%m.%Y %H:%M %z")
        assert timedelta(0) <= age < timedelta(hours=2)


def test_every_page_says_at_its_top_that_an_input_is_behind(pages, demo_pages):
    notice = (
        "The data is behind: trades ends on 05.03.2024, and the last trading day is 06.03.2024."
    )
    for page in pages.values():
        assert notice in page.text[:500] and "build failed" not in page.text
    for page in demo_pages.values():
        assert "is behind" not in page.text


def test_an_input_is_not_behind_for_a_period_that_it_covers(after_failure):
    # The review has its own period, which ends a day later.
    behind = {name for name, page in after_failure.items() if "is behind" in page.text}
    assert behind == {"review-MANY", "index"}


def test_every_page_says_at_its_top_that_the_last_build_failed(after_failure):
    assert len(after_failure) == len(ACCOUNTS) + 3
    for page in after_failure.values():
        assert "The last build failed" in page.text[:300]


def test_an_accounts_page_has_its_own_results_and_its_id_stays_text(accounts):
    # 60 shares were bought at 99, and are worth 100.
    page = accounts[awkward.MARKUP]
    assert page.has_row("RUB", "0.00", "60.00", "60.00", "0.00", "60.00")
    assert page.has_row("SBER", "60", "6,000.00", "0.00", "05.03.2024")
    assert awkward.MARKUP in page.text and "img" not in {tag for tag, _ in page.elements}
    assert "007" not in page.texts and "Accounts that gained most" not in page.text

    assert "There is no position, trade or income" in accounts["1E5"].text


def test_an_unknown_result_is_never_a_zero(pages, accounts):
    for page, day_count in ((pages["results"], 4), (accounts[awkward.FORMULA], 3)):
        assert re.search("unknown ?Result, roubles", page.text)
        assert re.search("unknown ?Long, roubles", page.text)
        assert page.has_row("NOPRICE", "NOPRICE", "05.03.2024")
        assert page.has_row("NOPRICE", "5", "unknown", "0.00", "no price")
        # NOPRICE is bought on the third day. Only the realised line goes on after it.
        assert sorted(line.count("L") for line in page.lines()) == [1, 1, day_count - 1]
    # 007's profit, and 60 and 100 on open positions.
    assert pages["results"].has_row("SBER", "SBER", "124,691,356,902,628.45")
    assert awkward.FORMULA not in pages["results"].texts


@pytest.mark.parametrize(("account", "first_day"), [("", "2024-04-01"), (ACCOUNT, "2024-01-01")])
def test_results_are_the_sums_of_the_mart_in_each_currency(demo, demo_pages, account, first_day):
    page = demo_pages[f"results-{account}" if account else "results"]
    rows = f"""
        from moex_private.positions_daily
        join moex_marts.instrument_directory using (instrument_id, currency)
        where trade_date >= '{first_day}' and '{account}' in ('', client_id)"""
    totals = demo.query(
        f"""select currency, sum(realized_pnl) as realized, sum(day_pnl - realized_pnl) as change,
        sum(day_pnl) as result, sum(income) as income, sum(day_pnl_rub) as roubles
        {rows} group by 1"""
    )
    for total in totals:
        currency, *figures = total.values()
        assert page.has_row(currency, *map(money, figures))
    assert len(page.lines()) == 3 and len(totals) > 1

    ranked = demo.query(
        f"select name, instrument_id, sum(day_pnl_rub) {rows} group by 1, 2 order by 3"
    )
    for row in (ranked[0], ranked[-1]):
        first_row = (row["name"], row["instrument_id"], money(row["sum"]))
        assert page.has_row("Income, roubles", *first_row)


def test_review_names_its_method_valuation_events_and_own_warnings(demo, demo_pages, pages):
    page = demo_pages["review-MEMBER"]
    assert "«Методика расчёта финансового результата" in page.text and "footnote 4" in page.text
    assert page.has_row("current price", "24.04.2024")
    lots = demo.query("select * from moex_private.pnl_review_lots where review_id = 'MEMBER'")
    events = [
        (lot[f"{end}_event"], lot[f"{end}_event_id"], lot[f"{end}_trade_id"])
        for lot in lots
        for end in ("open", "close")
        if lot[f"{end}_event"]
    ]
    assert {"expiry", "conversion_in"} <= {event for event, _, _ in events}
    for event, event_id, stand_in in events:
        assert page.has_row(event.replace("_", " "), event_id) and str(stand_in) not in page.texts

    assert pages["review-UNPRICED"].has_row(
        "missing_price", "review_id=UNPRICED, instrument_id=NOPRICE"
    )
    assert "None names this review" in pages["review-MANY"].text


def test_only_a_review_that_is_not_asked_for_by_name_is_cut_by_default(demo):
    with Database(demo.url, "test").connect() as connection:
        limits = [
            plan_pages(connection, selection)[0][0].variables["most_lots"]
            for selection in (Selection(("review",)), Selection(subjects={"review": ("MEMBER",)}))
        ]
    assert limits == [1000, None]


def test_index_has_the_key_figures_and_the_warnings(loaded, pages):
    index = pages["index"]
    # Four accounts: none overdue, three in closing, none in demand, and one not valued.
    assert index.has_row("Risk desk", "06.03.2024", "4", "0", "3", "0", "1")
    assert index.has_row("Results", "01.03.2024 – 06.03.2024", "unknown")
    assert index.has_row("Net volume: SBER", "06.03.2024", "withheld")
    assert index.has_row("People's Portfolio", "06.03.2024", "unknown", "2", "1")
    assert index.has_row("01.03.2024 – 06.03.2024", "60.00 RUB")
    (row,) = loaded.query(
        "select count(*) from moex_private.data_quality_issues where check_name = 'missing_price'"
    )
    assert index.has_row("missing_price", "prices", str(row["count"]))
    assert "Confidential" in index.text


def test_an_index_of_public_pages_reads_nothing_private(demo):
    selection = Selection(("net_volume", "peoples_portfolio"))
    with Database(demo.url, "test").connect() as connection:
        connection.execute("set role moex_public_reader")
        content = index_content(connection, plan_pages(connection, selection)[0], selection)
    content |= {"notes": [], "notices": []}
    html = "".join(Documents(selection.language, synthetic=True).render("index", content))
    (total,) = demo.query(
        "select * from moex_marts.peoples_portfolio_totals where trade_date = '2024-04-30'"
    )
    assert f"{total['value_rub']:,}" in html
    assert "Confidential" not in html and "Warnings" not in html


def test_russian_pages_have_russian_words_and_numbers(demo, tmp_path):
    chosen = ["--product", "GAZP", "--review", "MEMBER", "--board", "risk_desk"]
    options = [*chosen, "--board", "peoples_portfolio", "--board", "results", "--out", tmp_path]
    assert "does not fit" not in demo.run("report", "--demo", "--lang", "ru", *options).stdout
    russian = {path.stem: Page(path) for path in tmp_path.iterdir()}
    english = {phrase for phrase in language("ru").phrases if " " in phrase}
    for page in russian.values():
        assert "синтетические данные" in page.text and not english & set(page.texts)
        assert not re.search(r"\d,\d{3}[.,]\d|\b(Jan|Feb|Mar|Apr)\b", page.text)

    def in_russian(query):
        (value,) = demo.query(query)[0].values()
        return f"{value:,}".replace(",", "\N{NO-BREAK SPACE}").replace(".", ",")

    for name, query in {
        "review-MEMBER": "sum(total_pnl) from moex_private.pnl_reviews "
        "where review_id = 'MEMBER' and currency = 'RUB'",
        "peoples_portfolio": "value_rub from moex_marts.peoples_portfolio_totals "
        "where trade_date = '2024-04-30'",
        "results": "sum(day_pnl_rub) from moex_private.positions_daily "
        "where trade_date >= '2024-04-01'",
        "risk_desk": "portfolio_value from moex_private.margin_portfolios "
        "where as_of_date = '2024-04-30' and status = 'closing' and portfolio_value > 0",
    }.items():
        assert in_russian(f"select {query}") in russian[name].texts
    assert "устаревшая цена" in russian["risk_desk"].text
    assert russian["net_volume-GAZP"].has_row("Число торговых дней", "09.01.2024", "1")


def test_a_product_with_no_published_day_draws_no_volume(pages):
    page = pages["net_volume-SBER"]
    assert "No day is published" in page.text and "4 of 4" in page.text
    assert page.has_row("01.03.2024 – 06.03.2024", "4")
    assert not page.bars()


def test_an_empty_family_says_which_inputs_it_needs(loaded):
    needed = {
        "net_volume": "order_counts",
        "peoples_portfolio": "resident individuals",
        "review": "reviews",
        "risk_desk": "broker_rates",
        "results": "fx_rates",
    }
    for board, words in needed.items():
        text = Page(loaded.home / "first-report" / f"{board}.html").text
        assert "nothing to show yet" in text and words in text


def test_dates_choose_the_pages(demo):
    with Database(demo.url, "test").connect() as connection:
        planned, _ = plan_pages(connection, Selection(last_day=date(2024, 2, 1)))
        with pytest.raises(UserError, match="no rows for the review 'nope'.*'MEMBER'"):
            plan_pages(connection, Selection(subjects={"review": ("nope",)}))
        with pytest.raises(UserError, match="no rows for the account 'nope'. See"):
            plan_pages(connection, Selection(subjects={"results": ("nope",)}))
    boards = [page.board for page in planned]
    reviews = ["review"] * 8
    assert boards == ["net_volume"] * 5 + ["peoples_portfolio", *reviews, "empty", "results"]


def test_file_names_are_harmless_and_distinct():
    ids = ["A", "a", "../a", "a/", "..", "", "Я" * 500, "Я" * 501, "a\n", "A\n"]
    stems = [file_stem(text) for text in ids]
    assert len({stem.lower() for stem in stems}) == len(ids)
    assert all(re.fullmatch(r"[\w-]+", stem) and len(stem.encode()) < 200 for stem in stems)


def test_exposures_name_the_marts_that_the_boards_read():
    declared = yaml.safe_load((PROJECT / "models" / "_exposures.yml").read_text())["exposures"]
    exposures = {each["name"]: set(each["depends_on"]) for each in declared}
    for board in BOARDS:
        paths = [PROJECT / "charts" / f"{board}.yml", Path(review.__file__).with_stem(board)]
        text = "".join(path.read_text(encoding="utf-8") for path in paths if path.exists())
        read = re.findall(r"(?:from|join) moex_(?:marts|private)\.(\w+)\b(?!\S* import)", text)
        assert exposures[f"{board}_board"] == {f"ref('{name}')" for name in read}
