title: Net volume by client group

variables:
  product: {input: text, default: SBER, visible: false}

style:
  charts:
    category_colors:
      client_group:
        values: {BASE_H: "#d9822b", BASE_I: "#2b5c9e", BASE_R: "#2f8f6b"}

queries:
  # By default, the last 120 calendar days.
  days: |
    select trade_date, product, is_published, price_instrument_id, close_price
    from (
        select *, max(trade_date) over () as last_day
        from moex_marts.net_volume_calendar
        where
            product = {{ product }}
            and trade_date <= coalesce(cast({{ last_day }} as date), trade_date)
    ) as calendar
    where trade_date >= coalesce(cast({{ first_day }} as date), last_day - 119)
    order by trade_date

  # A day that is not published has nulls, which break the lines.
  by_group: |
    select
        days.trade_date,
        client_groups.client_group,
        daily.net_volume,
        daily.client_count,
        case when days.is_published then sum(daily.net_volume) over (
            partition by client_groups.client_group order by days.trade_date
        ) end as cumulated,
        case when not days.is_published then 0 end as withheld
    from {{ queries.days }}
    cross join (values ('BASE_H'), ('BASE_I'), ('BASE_R')) as client_groups (client_group)
    left join moex_marts.net_volume_daily as daily
        on
            days.trade_date = daily.trade_date
            and days.product = daily.product
            and client_groups.client_group = daily.client_group
    order by 1, 2

  summary: |
    select
        max(product) || {{ as_text }} as product_name,
        to_char(max(trade_date), 'DD.MM.YYYY') || {{ as_text }} as last_day,
        case
            when max(product) in ('SBER', 'GAZP') then $$in shares$$
            when max(product) in ('Si', 'RI') then $$in contracts$$
            when max(product) = 'USDRUB' then $$in dollars$$
            else $$in units, not lots$$
        end as unit,
        format($$charts from %s$$, to_char(min(trade_date), 'DD.MM.YYYY')) as first_day,
        format($$%s of %s$$, count(*) filter (where not is_published), count(*)) as withheld_days,
        bool_or(is_published) as has_published,
        not bool_or(is_published) as has_none_published,
        not bool_and(is_published) as has_withheld,
        count(close_price) > 0 as has_price
    from {{ queries.days }}

  last_day: |
    select
        {% for name in ['H', 'I', 'R'] %}
        coalesce(
            max(translate(
                rtrim(to_char(net_volume, 'FMSG999,999,999,999,990.999999'), '.'), ',.', {{ separators }}
            ) || {{ as_text }}) filter (where client_group = 'BASE_{{ name }}'),
            $$withheld$$
        ) as base_{{ name | lower }},
        max(format($$%s clients on the last day$$, client_count))
            filter (where client_group = 'BASE_{{ name }}' and client_count is not null)
            as base_{{ name | lower }}_clients,
        {% endfor %}
        max(trade_date) as trade_date
    from {{ queries.by_group }}
    where trade_date = (select max(trade_date) from {{ queries.days }})

  # One row for each run of withheld days with no published day between them.
  withheld: |
    select
        to_char(min(trade_date), 'DD.MM.YYYY')
        || case when count(*) > 1 then to_char(max(trade_date), ' – DD.MM.YYYY') else '' end
        || {{ as_text }} as dates,
        count(*) || {{ as_text }} as day_count
    from (
        select *, count(*) filter (where is_published) over (order by trade_date) as published_before
        from {{ queries.days }}
    ) as counted
    where not is_published
    group by published_before
    order by published_before

charts:
  product_name: {type: kpi, query: summary, value: product_name, label: Product, support: {value: unit}}
  period: {type: kpi, query: summary, value: last_day, label: Last day, support: {value: first_day}}
  base_h: {type: kpi, query: last_day, value: base_h, label: "BASE_H, many orders", support: {value: base_h_clients}}
  base_i: {type: kpi, query: last_day, value: base_i, label: "BASE_I, large volume", support: {value: base_i_clients}}
  base_r: {type: kpi, query: last_day, value: base_r, label: "BASE_R, the rest", support: {value: base_r_clients}}
  withheld_days: {type: kpi, query: summary, value: withheld_days, label: Trading days withheld}

  cumulated:
    type: line
    query: by_group
    title: Running total over the published days
    subtitle: Each group has its own scale. A withheld day is a gap, and is missing from the sums after it
    x: trade_date
    y: cumulated
    color: client_group
    multiples: {rows: client_group, scale: independent}
    height: 340
    style:
      legend: {visible: false}
      endpoint_labels: {visible: false}
      axis_x: &days
        time_unit: none
        ticks: {count: 5}
        # A short period has ticks at noon too.
        labels: &midnights {format: "%d.%m", expr: "utchours(datum.value) ? '' : utcFormat(datum.value, '%d.%m')"}
      axis_y: &volume {labels: {format: ",.0f", expr: "datum.value % 1 ? '' : format(datum.value, ',d')"}}
      marks: {line: {stroke: {width: 2}}}

  price:
    type: line
    query: days
    title: Close price
    subtitle: As quoted; for futures, of the nearest contract
    x: trade_date
    y: close_price
    height: 340
    style:
      axis_x: *days
      color: {static: "#444b55"}
      axis_y: {scale: {continuous: {zero: false}}, labels: {format: ",~f"}}
      marks: {line: {stroke: {width: 2}}}
    warnings_ignore: [WARN-LIKELY-CURRENCY-OR-PERCENT-MISSING-FORMATTER]

  daily:
    type: bar
    query: by_group
    title: Net volume of each day
    subtitle: Each group has its own scale. A red dot is a withheld day, not a zero
    x: trade_date
    y: net_volume
    color: client_group
    multiples: {rows: client_group, scale: independent}
    height: 340
    layers:
      - type: scatter
        y: withheld
        label: Withheld
        style: {marks: {point: {color: negative.solid, size: 40}}}
    style:
      legend: {visible: false}
      # With days as buckets, dbt-charts draws every group in every panel of a layered chart.
      axis_x: {time_unit: none, labels: *midnights}
      axis_y: *volume
    warnings_ignore: [WARN-TOO-MANY-X-CATEGORIES]

  all_withheld:
    type: callout
    title: No day is published
    message: >
      A day is published only when each of the three groups has enough clients, and `BASE_H` needs `orders` or
      `order_counts`. `moex-marts analyse why_withheld` gives the cause for each day.

  withheld_list:
    type: table
    query: withheld
    title: Withheld days
    subtitle: Nothing is published for a day when a group had too few clients, or nobody traded
    style:
      columns:
        dates: {label: Dates, width: 220}
        day_count: {label: Number of trading days}

rows:
  - text: >
      Net volume (агрегированный нетто-объём) is what a group of clients bought minus what it sold. Clients are
      grouped by their average daily orders and volume.
  - cols: [product_name, period, base_h, base_i, base_r, withheld_days]
  - visible: {query: summary, column: has_published}
    rows:
      - cols:
          - {width: "58%", rows: [cumulated]}
          - {visible: {query: summary, column: has_price}, rows: [price]}
      - daily
  - {visible: {query: summary, column: has_none_published}, rows: [all_withheld]}
  - {visible: {query: summary, column: has_withheld}, rows: [withheld_list]}
