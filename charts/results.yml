title: Results

variables:
  # positions_daily, summed at several levels in one read by src/moex_marts/reporting/results.py.
  sums: {input: text, default: " []", visible: false}

style:
  charts:
    category_colors:
      part:
        values: {Realised: "#2f8f6b", Change in unrealised: "#d9822b", Result: "#2b5c9e"}

queries:
  # Null is unknown throughout.
  sums: |
    select * from jsonb_to_recordset(cast({{ sums }} as jsonb)) as sums (
        level text, trade_date date, currency text, id text, realized_pnl numeric, pnl numeric, income numeric,
        realized_rub numeric, pnl_rub numeric, income_rub numeric, quantity numeric, long_rub numeric, short_rub numeric,
        price_date date, position_count bigint, carried_count bigint, unknown_from date, best bigint, worst bigint
    )

  # A table formats a cell that looks like a number, and shows any other as it is.
  worded: |
    select
        sums.*,
        {% for figure in ['realized_pnl', 'unrealized_change', 'pnl', 'income', 'pnl_rub', 'income_rub', 'long_rub', 'short_rub'] %}
        coalesce({{ figure }}::text, $$unknown$$) as {{ figure }}_text,
        {% endfor %}
        sums.id || {{ as_text }} as id_text,
        coalesce(directory.name, sums.id) || {{ as_text }} as name
    from {{ queries.sums }}
    cross join lateral (select pnl - realized_pnl as unrealized_change) as derived
    left join moex_marts.instrument_directory as directory
        on sums.level = 'instrument' and sums.id = directory.instrument_id

  days: |
    select trade_date from moex_marts.trading_calendar
    where trade_date between cast({{ first_day }} as date) and cast({{ last_day }} as date)
    union
    select trade_date from {{ queries.sums }} where level = 'day'

  summary: |
    select
        coalesce(id_text, $$All accounts$$) as whose,
        format($$%s open position(s), %s at an earlier day's price$$, position_count, carried_count) as positions,
        to_char(cast({{ last_day }} as date), 'DD.MM.YYYY') || {{ as_text }} as last_day,
        format($$period from %s$$, to_char(cast({{ first_day }} as date), 'DD.MM.YYYY')) as first_day,
        {% for figure in ['pnl_rub', 'income_rub', 'long_rub', 'short_rub'] %}
        coalesce(
            translate(to_char({{ figure }}, 'FM999,999,999,999,999,999,990.00'), ',.', {{ separators }}) || {{ as_text }},
            $$unknown$$
        ) as {{ figure }}_text,
        {% endfor %}
        $$over the period$$ as over_period,
        $$on the last day$$ as on_last_day
    from {{ queries.worded }}
    where level = 'all'

  by_currency: |
    select currency, realized_pnl_text, unrealized_change_text, pnl_text, income_text, pnl_rub_text
    from {{ queries.worded }}
    where level = 'currency'
    order by currency != 'RUB', currency

  # A day with no row had no position, and adds nothing. After an unknown day every total is unknown.
  running: |
    select
        days.trade_date,
        parts.part,
        case when not bool_or(sums.level is not null and parts.amount is null) over so_far
            then coalesce(sum(parts.amount) over so_far, 0)
        end as total
    from {{ queries.days }}
    left join {{ queries.sums }} on sums.level = 'day' and days.trade_date = sums.trade_date
    cross join lateral (
        values ($$Realised$$, realized_rub), ($$Change in unrealised$$, pnl_rub - realized_rub), ($$Result$$, pnl_rub)
    ) as parts (part, amount)
    window so_far as (partition by parts.part order by days.trade_date)
    order by 1, 2

  daily: |
    select
        days.trade_date,
        case when sums.level is null then 0 else sums.pnl_rub end as result,
        case when sums.level is not null and sums.pnl_rub is null then 0 end as not_known
    from {{ queries.days }}
    left join {{ queries.sums }} on sums.level = 'day' and days.trade_date = sums.trade_date
    order by 1

  gains: |
    select name, id_text, pnl_rub_text, income_rub_text from {{ queries.worded }}
    where level = 'instrument' and pnl_rub > 0 and best <= 10
    order by best

  losses: |
    select name, id_text, pnl_rub_text, income_rub_text from {{ queries.worded }}
    where level = 'instrument' and pnl_rub < 0 and worst <= 10
    order by worst

  winners: |
    select id_text, pnl_rub_text, income_rub_text from {{ queries.worded }}
    where level = 'account' and pnl_rub > 0 and best <= 10
    order by best

  losers: |
    select id_text, pnl_rub_text, income_rub_text from {{ queries.worded }}
    where level = 'account' and pnl_rub < 0 and worst <= 10
    order by worst

  # A position with no value may be the largest, so it comes first.
  positions: |
    select
        name,
        id_text,
        quantity,
        long_rub_text,
        short_rub_text,
        coalesce(to_char(price_date, 'DD.MM.YYYY') || {{ as_text }}, $$no price$$) as price_day
    from {{ queries.worded }}
    where level = 'instrument' and position_count > 0
    order by abs(long_rub) + abs(short_rub) desc nulls first, id
    limit 10

  unknown_results: |
    select name, id_text, to_char(unknown_from, 'DD.MM.YYYY') || {{ as_text }} as first_day
    from {{ queries.worded }}
    where level = 'instrument' and pnl_rub is null
    order by unknown_from, id
    limit 25

  sections: |
    select
        exists (select 1 from {{ queries.by_currency }}) as has_rows,
        not exists (select 1 from {{ queries.by_currency }}) as has_no_rows,
        exists (select 1 from {{ queries.gains }}) as has_gains,
        exists (select 1 from {{ queries.losses }}) as has_losses,
        exists (select 1 from {{ queries.winners }}) as has_winners,
        exists (select 1 from {{ queries.losers }}) as has_losers,
        exists (select 1 from {{ queries.positions }}) as has_positions,
        exists (select 1 from {{ queries.unknown_results }}) as has_unknown_results

charts:
  whose: {type: kpi, query: summary, value: whose, label: Account, support: {value: positions}}
  period: {type: kpi, query: summary, value: last_day, label: Last day, support: {value: first_day}}
  result: {type: kpi, query: summary, value: pnl_rub_text, label: "Result, roubles", support: {value: over_period}}
  income: {type: kpi, query: summary, value: income_rub_text, label: "Income, roubles", support: {value: over_period}}
  long: {type: kpi, query: summary, value: long_rub_text, label: "Long, roubles", support: {value: on_last_day}}
  short: {type: kpi, query: summary, value: short_rub_text, label: "Short, roubles", support: {value: on_last_day}}

  no_rows:
    type: callout
    message: There is no position, trade or income in this period.

  unknown_results:
    type: table
    query: unknown_results
    title: These results are unknown, and so is every total that has one
    subtitle: A price, a cost or a currency rate is missing. They are in no list of gains or losses; 25 at most are shown
    style:
      columns:
        name: &name {label: Name}
        id_text: &instrument {label: Instrument}
        first_day: {label: First unknown day}

  by_currency:
    type: table
    query: by_currency
    title: The period's result in each currency
    subtitle: Roubles are at the Bank of Russia's rate of each day
    style:
      columns:
        currency: {label: Currency}
        realized_pnl_text: {label: Realised, format: number_full}
        unrealized_change_text: {label: Change in unrealised, format: number_full}
        pnl_text: {label: Result, format: number_full}
        income_text: {label: Income, format: number_full}
        pnl_rub_text: &result {label: "Result, roubles", format: number_full}

  running:
    type: line
    query: running
    title: Result since the period began, roubles
    subtitle: A line ends at its first unknown day
    x: trade_date
    y: total
    color: part
    height: 320
    style:
      axis_x: &days
        time_unit: none
        ticks: {count: 8}
        # A short period has ticks at noon too.
        labels: {angle: 0, format: "%d.%m", expr: "utchours(datum.value) ? '' : utcFormat(datum.value, '%d.%m')"}
      axis_y: &money {labels: {format: ",~f"}}
      endpoint_labels: {visible: false}
      legend: {position: {edge: top}, title: {visible: false}}
      marks: {line: {stroke: {width: 2}}}

  daily:
    type: bar
    query: daily
    title: Result of each day, roubles
    subtitle: A red dot is an unknown result, not a zero
    x: trade_date
    y: result
    height: 240
    layers:
      - type: scatter
        y: not_known
        label: unknown
        style: {marks: {point: {color: negative.solid, size: 40}}}
    style:
      color: {static: "#2b5c9e"}
      legend: {visible: false}
      axis_x: *days
      axis_y: *money
    warnings_ignore: [WARN-TOO-MANY-X-CATEGORIES]

  gains:
    type: table
    query: gains
    title: Largest gains
    style: &by_instrument
      columns:
        name: *name
        id_text: *instrument
        pnl_rub_text: *result
        income_rub_text: &income {label: "Income, roubles", format: number_full}

  losses: {type: table, query: losses, title: Largest losses, style: *by_instrument}

  winners:
    type: table
    query: winners
    title: Accounts that gained most
    subtitle: &known Of those whose result is known
    style: &by_account
      columns:
        id_text: {label: Account}
        pnl_rub_text: *result
        income_rub_text: *income

  losers: {type: table, query: losers, title: Accounts that lost most, subtitle: *known, style: *by_account}

  positions:
    type: table
    query: positions
    title: Largest positions on the last day
    subtitle: By long and short value together. A future's value is zero
    style:
      columns:
        name: *name
        id_text: *instrument
        quantity: {label: Net units, format: ",.15~r"}
        long_rub_text: {label: "Long, roubles", format: number_full}
        short_rub_text: {label: "Short, roubles", format: number_full}
        price_day: {label: Price date}

rows:
  - text: >
      **Confidential: client data.** The result (финансовый результат) is what was realised plus the change in what
      is unrealised, first in first out and without fees. Income, such as dividends and coupons, is not a part of it.
  - cols: [whose, result, long]
  - cols: [period, income, short]
  - {visible: {query: sections, column: has_no_rows}, rows: [no_rows]}
  - {visible: {query: sections, column: has_unknown_results}, rows: [unknown_results]}
  - {visible: {query: sections, column: has_rows}, rows: [by_currency, running, daily]}
  - cols:
      - {visible: {query: sections, column: has_gains}, rows: [gains]}
      - {visible: {query: sections, column: has_losses}, rows: [losses]}
  - {visible: {query: sections, column: has_positions}, rows: [positions]}
  - cols:
      - {visible: {query: sections, column: has_winners}, rows: [winners]}
      - {visible: {query: sections, column: has_losers}, rows: [losers]}
