"""dbt's own unit tests and data tests, on a world that gives every mart rows."""

import json
import random

import pytest
from support.freshness import read_marts, target_dir
from support.world import World


@pytest.fixture(scope="module")
def built(warehouse):
    warehouse.load(**World(random.Random(4), day_count=12).tables)
    warehouse.build("--no-tests", variables={"net_volume_min_clients": 1})


def run_tests(warehouse, *arguments):
    run = warehouse.run("dbt", "test", *arguments, check=False)
    results = json.loads((target_dir(warehouse) / "run_results.json").read_text())["results"]
    return run, {each["unique_id"]: each["status"] for each in results}


def test_all_pass(warehouse, built):
    assert [name for name, rows in read_marts(warehouse).items() if not rows] in (
        [],
        ["moex_private.margin_close_outs"],
    )
    run, statuses = run_tests(warehouse)
    assert run.returncode == 0, run.stdout[-8000:]
    assert sum(name.startswith("unit_test.") for name in statuses) >= 11


def test_the_macros_for_another_quantity_follow_the_adjusted_risks(warehouse, built):
    query = """
        select {{ long_risk_at('p.', '10') }} as long_risk,
            {{ short_risk_at('p.', '-10') }} as short_risk
        from (values (100, 5, 450, 90, 0.2, 5, 550, 110, 0.3)) as p (
            price, buy_quantity, buy_value, low_price, rate_long,
            sell_quantity, sell_value, high_price, rate_short
        )
    """
    compiled = warehouse.run("dbt", "compile", "--quiet", "--inline", query).stdout
    assert warehouse.query(compiled) == [
        {"long_risk": 10 * 10 + 15 * 90 * 20 // 100, "short_risk": 10 * 10 + 15 * 110 * 30 // 100}
    ]


def test_the_identities_notice_a_wrong_figure(warehouse, built):
    warehouse.query("""
        update moex_marts.net_volume_daily set net_volume = net_volume + 1;
        update moex_private.fifo_matches set realized_pnl = realized_pnl + 1;
        update moex_work.int_portfolio__holdings set units = units + 1;
        insert into moex_private.pnl_daily select * from moex_private.pnl_daily limit 1
    """)
    names = [
        "groups_sum_to_the_whole",
        "fifo_total_equals_cash_flow_plus_open_value",
        "holdings_equal_floored_positions",
        "unique_key_pnl_daily",
    ]
    _, statuses = run_tests(warehouse, "--select", *(f"{name}*" for name in names))
    failed = [name for name, status in statuses.items() if status == "fail"]
    assert all(any(name in each for each in failed) for name in names), statuses
