title: People's Portfolio

queries:
  # The total is null on a day when any holding has no value, which breaks the line.
  totals: |
    select trade_date, value_rub, instrument_count, unvalued_count
    from moex_marts.peoples_portfolio_totals
    where
        trade_date >= coalesce(cast({{ first_day }} as date), trade_date)
        and trade_date <= coalesce(cast({{ last_day }} as date), trade_date)
    order by trade_date

  # The last day's top ten, and beside each its place at the end of the month before.
  holdings: |
    select daily.*, totals.value_rub as total_rub, month_end.value_rank as month_end_rank
    from (select * from {{ queries.totals }} order by trade_date desc limit 1) as totals
    inner join moex_marts.peoples_portfolio_daily as daily on totals.trade_date = daily.trade_date
    left join moex_marts.peoples_portfolio_periods as month_end
        on
            daily.instrument_id = month_end.instrument_id
            and month_end.period_type = 'month'
            and date_trunc('month', month_end.trade_date + interval '1 month') = date_trunc('month', daily.trade_date)

  top_ten: |
    select
        row_number() over (order by value_rub desc, instrument_id asc) as place,
        instrument_id || {{ as_text }} as security,
        value_rub / nullif(sum(value_rub) over (), 0) as top10_share,
        value_rub / nullif(total_rub, 0) as portfolio_share,
        value_rub as value,
        holder_count,
        month_end_rank,
        to_char(price_date, 'DD.MM.YYYY') || {{ as_text }} as price_date
    from (
        select * from {{ queries.holdings }}
        where total_rub is not null
        order by value_rub desc, instrument_id asc
        limit 10
    ) as largest
    order by place

  unvalued: |
    select
        instrument_id || {{ as_text }} as security,
        translate(trim_scale(quantity)::text, ',.', {{ separators }}) || {{ as_text }} as quantity,
        case when close_price is null then $$a close price$$ else format($$a cbr rate for %s$$, currency) end as lacks
    from {{ queries.holdings }}
    where value_rub is null
    order by instrument_id

  carried: |
    select
        instrument_id || {{ as_text }} as security,
        to_char(price_date, 'DD.MM.YYYY') || {{ as_text }} as price_date,
        value_rub as value
    from {{ queries.holdings }}
    where price_date < trade_date
    order by value_rub desc nulls last, instrument_id asc

  summary: |
    select
        to_char(last_day.trade_date, 'DD.MM.YYYY') || {{ as_text }} as last_day,
        format($$charts from %s$$, to_char(period.first_day, 'DD.MM.YYYY')) as first_day,
        coalesce(
            translate(to_char(last_day.value_rub, 'FM999,999,999,999,999,999,990.00'), ',.', {{ separators }})
            || {{ as_text }},
            $$unknown$$
        ) as value,
        last_day.instrument_count || {{ as_text }} as securities,
        format($$%s of %s$$, period.unknown_days, period.day_count) as unknown_days,
        period.unknown_days < period.day_count as has_any_value,
        coalesce(last_day.value_rub > 0, false) as has_top_ten,
        last_day.value_rub is null as has_unvalued,
        exists (select 1 from {{ queries.carried }}) as has_carried
    from (select * from {{ queries.totals }} order by trade_date desc limit 1) as last_day
    cross join (
        select min(trade_date) as first_day, count(*) as day_count, count(*) - count(value_rub) as unknown_days
        from {{ queries.totals }}
    ) as period

charts:
  period: {type: kpi, query: summary, value: last_day, label: Last day, support: {value: first_day}}
  value: {type: kpi, query: summary, value: value, label: "Value, roubles"}
  securities: {type: kpi, query: summary, value: securities, label: Securities held}
  unknown_days: {type: kpi, query: summary, value: unknown_days, label: Days with no known value}

  value_over_time:
    type: line
    query: totals
    title: Value, roubles
    subtitle: A day on which any holding has no price or currency rate is a gap
    x: trade_date
    y: value_rub
    height: 300
    style:
      color: {static: "#2b5c9e"}
      axis_x: {time_unit: none, labels: {format: "%d.%m.%y"}}
      axis_y: {scale: {continuous: {zero: true}}}
      marks: {line: {stroke: {width: 2}}}

  top_ten_shares:
    type: bar
    query: top_ten
    title: The top ten on the last day
    subtitle: The ten add up to 100%, as the exchange publishes them
    x: security
    y: top10_share
    height: 330
    style:
      color: {static: "#2b5c9e"}
      orientation: horizontal
      axis_y: {labels: {format: percent_whole}}
      marks: {bar: {labels: {visible: true, format: percent}}}

  top_ten_table:
    type: table
    query: top_ten
    title: The same ten in the whole portfolio
    subtitle: Holders are persons, however many accounts each has
    style:
      columns:
        place: {label: Place, format: integer}
        security: {label: Security}
        top10_share: {visible: false}
        portfolio_share: {label: Share, format: percent}
        value: {label: "Value, roubles", format: number_full}
        holder_count: {label: Holders, format: integer}
        month_end_rank: {label: Place last month, format: integer}
        price_date: {label: Price date}

  unvalued_table:
    type: table
    query: unvalued
    title: There is no total and no top ten until these have a value
    style:
      columns:
        security: {label: Security}
        quantity: {label: Quantity}
        lacks: {label: Lacks}

  carried_table:
    type: table
    query: carried
    title: Valued at an earlier day's close
    subtitle: These securities have no close on the last day
    style:
      columns:
        security: {label: Security}
        price_date: {label: Price date}
        value: {label: "Value, roubles", format: number_full}

rows:
  - text: >
      The People's Portfolio (Народный портфель) is the equities that resident individuals have bought on the
      exchange and not sold, valued at the close.
  - cols: [period, value, securities, unknown_days]
  - {visible: {query: summary, column: has_any_value}, rows: [value_over_time]}
  - visible: {query: summary, column: has_top_ten}
    cols:
      - {width: "40%", rows: [top_ten_shares]}
      - top_ten_table
  - {visible: {query: summary, column: has_unvalued}, rows: [unvalued_table]}
  - {visible: {query: summary, column: has_carried}, rows: [carried_table]}
