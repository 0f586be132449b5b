title: "Risk desk{{ ' (synthetic data)' if synthetic }}"

style:
  charts:
    category_colors:
      status:
        values: {normal: "#2f8f6b", restriction: "#d8b531", demand: "#d9822b", closing: "#c0392b", unknown: "#8a8f98"}

queries:
  accounts: |
    select
        as_of_date, client_id, risk_category, coalesce(status, 'unknown') as status, portfolio_value,
        initial_margin, minimum_margin, demand, sufficiency_level, npr2
    from moex_private.margin_portfolios
    where as_of_date = (
        select max(as_of_date) from moex_private.margin_portfolios
        where as_of_date <= coalesce(cast({{ last_day }} as date), as_of_date)
    )

  # Those in closing come first, whatever their level: it is 9.99 when the two margins are equal.
  nearest: |
    select *, row_number() over (order by status = 'closing' desc, sufficiency_level, npr2, client_id) as place
    from {{ queries.accounts }}
    where status != 'unknown' and (initial_margin > 0 or status != 'normal')
    order by place
    limit 12

  statuses: |
    select * from (values (1, 'closing'), (2, 'demand'), (3, 'restriction'), (4, 'normal'), (5, 'unknown'))
        as statuses (severity, status)

  summary: |
    select
        to_char(max(as_of_date), 'DD.MM.YYYY') || {{ as_text }} as as_of_date,
        count(*) || ' accounts' as account_count,
        {% for name in ['closing', 'demand', 'restriction', 'normal', 'unknown'] %}
        count(*) filter (where status = '{{ name }}') || {{ as_text }} as {{ name }},
        {% endfor %}
        bool_or(status = 'unknown') as has_unknown,
        bool_or(status = 'closing') as has_closing,
        exists (select 1 from {{ queries.nearest }}) as has_nearest,
        exists (select 1 from {{ queries.drivers }}) as has_drivers
    from {{ queries.accounts }}

  history: |
    select
        to_char(days.as_of_date, 'DD.MM') || {{ as_text }} as day,
        statuses.status,
        statuses.severity,
        days.as_of_date - date '2000-01-01' as day_number,
        count(portfolios.client_id) as accounts
    from (
        select distinct as_of_date from moex_private.margin_portfolios
        where as_of_date <= coalesce(cast({{ last_day }} as date), as_of_date)
        order by as_of_date desc
        limit 10
    ) as days
    cross join {{ queries.statuses }}
    left join moex_private.margin_portfolios as portfolios
        on days.as_of_date = portfolios.as_of_date and statuses.status = coalesce(portfolios.status, 'unknown')
    group by days.as_of_date, statuses.status, statuses.severity
    order by days.as_of_date, statuses.severity

  drivers: |
    select nearest.client_id, positions.asset_id, positions.planned_quantity, positions.initial_risk
    from {{ queries.nearest }}
    inner join moex_private.margin_positions as positions
        on nearest.as_of_date = positions.as_of_date and nearest.client_id = positions.client_id
    where positions.initial_risk > 0

  drivers_by_asset: |
    select
        asset_id || case when planned_quantity < 0 then ', short' else '' end || {{ as_text }} as asset,
        sum(initial_risk) as risk
    from {{ queries.drivers }}
    group by 1
    order by 2 desc, 1 asc
    limit 10

  nearest_table: |
    select
        nearest.client_id || {{ as_text }} as account,
        nearest.status,
        nearest.sufficiency_level,
        nearest.portfolio_value,
        nearest.initial_margin,
        nearest.minimum_margin,
        nearest.npr2,
        nearest.demand,
        (
            select string_agg(label, ', ' order by initial_risk desc, label asc)
            from (
                select
                    drivers.initial_risk,
                    drivers.asset_id || case when drivers.planned_quantity < 0 then ' short ' else ' ' end
                    || round(100 * drivers.initial_risk / sum(drivers.initial_risk) over ()) || '%' as label
                from {{ queries.drivers }}
                where drivers.client_id = nearest.client_id
                order by drivers.initial_risk desc, drivers.asset_id asc
                limit 3
            ) as largest
        ) as drivers
    from {{ queries.nearest }}
    order by nearest.place

  close_outs: |
    select
        nearest.client_id || {{ as_text }} as account,
        coalesce(string_agg(
            plan.side || ' ' || trim_scale(plan.quantity) || ' ' || plan.asset_id, ', ' order by plan.step
        ) filter (where plan.quantity > 0), 'nothing can be closed') as trades,
        max(plan.shortfall) as shortfall,
        max(plan.remaining_shortfall) as remaining_shortfall
    from {{ queries.nearest }}
    inner join moex_private.margin_close_outs as plan
        on nearest.as_of_date = plan.as_of_date and nearest.client_id = plan.client_id
    group by nearest.client_id, nearest.place
    order by nearest.place

  # An account with no snapshot on the day is in none of the counts.
  left_out: |
    select count(*) > 0 as has_left_out, count(*) || ' account(s) had a snapshot in the 30 days before, '
        || 'but have none on this day, so they are not on this page.' as note
    from (
        select portfolios.client_id
        from moex_private.margin_portfolios as portfolios
        cross join (select max(as_of_date) as day from {{ queries.accounts }}) as shown
        where portfolios.as_of_date between shown.day - 30 and shown.day
        group by portfolios.client_id
        having max(portfolios.as_of_date) < max(shown.day)
    ) as earlier

charts:
  day: {type: kpi, query: summary, value: as_of_date, label: Snapshot, support: {value: account_count}}
  closing:
    {type: kpi, query: summary, value: closing, label: Closing (закрытие), style: {value: {font: {color: "#c0392b"}}}}
  demand: {type: kpi, query: summary, value: demand, label: Demand (требование)}
  restriction: {type: kpi, query: summary, value: restriction, label: Restriction (ограничение)}
  normal: {type: kpi, query: summary, value: normal, label: Normal (нормальный)}
  unknown: {type: kpi, query: summary, value: unknown, label: Unknown (not valued)}

  unknown_notice:
    type: callout
    title: Some accounts could not be valued, and are not known to be safe
    message: A price or currency rate is missing. `moex_private.data_quality_issues` names it.
    style: {tone: negative}

  left_out:
    type: table
    query: left_out
    style:
      header: {visible: false}
      columns:
        has_left_out: {visible: false}

  history:
    type: bar
    query: history
    title: Accounts by status
    subtitle: The last ten snapshot days
    x: day
    y: accounts
    color: status
    sort: {by: day_number, order: asc}
    height: 280
    style: {orientation: vertical, stack: zero, stack_order: data, endpoint_labels: {visible: false}}

  drivers:
    type: bar
    query: drivers_by_asset
    title: What drives the margin of those nearest to closing
    subtitle: Value × initial rate in roubles, before offsets within a set; the ten largest
    x: asset
    y: risk
    height: 280
    style:
      color: {static: "#2b5c9e"}
      orientation: horizontal
      marks: {bar: {labels: {visible: true, format: number}}}

  nearest:
    type: table
    query: nearest_table
    title: Nearest to closing
    subtitle: Twelve accounts at most, in roubles. Sufficiency (УДС) is 1 at the initial margin and 0 at the minimum
    conditional_formatting:
      status:
        when:
          - {eq: closing, font: {color: "#c0392b", weight: "700"}}
          - {eq: demand, font: {color: "#b5661a", weight: "600"}}
    style:
      columns:
        account: {label: Account}
        status: {label: Status}
        sufficiency_level: {label: Sufficiency, format: number_full}
        portfolio_value: {label: Portfolio value, format: number_full}
        initial_margin: {label: Initial margin, format: number_full}
        minimum_margin: {label: Minimum margin, format: number_full}
        npr2: {label: Above minimum, format: number_full}
        demand: {label: Demand, format: number_full}
        drivers: {label: Largest risks}

  close_outs:
    type: table
    query: close_outs
    title: What to close
    subtitle: For the accounts listed above. moex_private.margin_close_outs has every account
    style:
      columns:
        account: {label: Account}
        trades: {label: "Trades, in units"}
        shortfall: {label: Shortfall, format: number_full}
        remaining_shortfall: {label: Left after them, format: number_full}

rows:
  - text: "Маржинальные портфели. **Confidential: client data.**"
  - cols: [day, closing, demand, restriction, normal, unknown]
  - {visible: {query: summary, column: has_unknown}, rows: [unknown_notice]}
  - {visible: {query: left_out, column: has_left_out}, rows: [left_out]}
  - cols:
      - history
      - {visible: {query: summary, column: has_drivers}, rows: [drivers]}
  - {visible: {query: summary, column: has_nearest}, rows: [nearest]}
  - {visible: {query: summary, column: has_closing}, rows: [close_outs]}
