title: Risk desk

variables:
  # Each list shows this many accounts at most, and a line under it counts the rest.
  most_accounts: {input: number, default: 25, visible: false}

style:
  charts:
    category_colors:
      status:
        values: {normal: "#2f8f6b", restriction: "#d8b531", demand: "#d9822b", closing: "#c0392b", unknown: "#8a8f98"}

queries:
  shown: |
    select max(as_of_date) as day from moex_private.margin_portfolios
    where as_of_date <= coalesce(cast({{ last_day }} as date), as_of_date)

  statuses: |
    select * from (
        values
            (1, 'closing', $$closing$$),
            (2, 'demand', $$demand$$),
            (3, 'restriction', $$restriction$$),
            (4, 'normal', $$normal$$),
            (5, 'unknown', $$unknown$$)
    ) as statuses (severity, status, status_name)

  # As they stood on the day shown, which with --to is not the last day that the mart knows.
  open_breaches: |
    select
        breaches.client_id,
        breaches.started_on,
        breaches.is_close_by_estimated,
        case when breaches.closing_from <= shown.day then breaches.close_by end as close_by,
        coalesce(breaches.close_by <= shown.day, false) and breaches.is_overdue as is_overdue
    from moex_private.margin_breaches as breaches
    inner join {{ queries.shown }}
        on breaches.started_on <= shown.day and coalesce(breaches.ended_on > shown.day, true)

  # A missing snapshot does not end a breach: such an account is shown as it was last seen.
  carried: |
    select latest.*
    from {{ queries.open_breaches }}
    cross join {{ queries.shown }}
    cross join lateral (
        select * from moex_private.margin_portfolios
        where client_id = open_breaches.client_id and as_of_date <= shown.day
        order by as_of_date desc
        limit 1
    ) as latest
    where latest.as_of_date < shown.day

  accounts: |
    select
        portfolios.as_of_date, portfolios.client_id, portfolios.margin_rules, portfolios.portfolio_value,
        portfolios.initial_margin, portfolios.minimum_margin, portfolios.demand, portfolios.sufficiency_level,
        portfolios.npr2, portfolios.is_carried, statuses.status, statuses.status_name, statuses.severity,
        portfolios.is_carried or portfolios.doubts is not null or portfolios.status is null as is_doubtful,
        nullif(concat_ws(
            '; ',
            case when is_carried then format($$snapshot of %s$$, to_char(as_of_date, 'DD.MM.YYYY')) end,
            (
                select string_agg(coalesce(jsonb_object(string_to_array({{ check_names }}, '|')) ->> doubt, doubt), '; ')
                from unnest(string_to_array(portfolios.doubts, ', ')) as doubt
            )
        ), '') as doubt_names
    from (
        select *, false as is_carried from moex_private.margin_portfolios
        where as_of_date = (select day from {{ queries.shown }})
        union all
        select *, true from {{ queries.carried }}
    ) as portfolios
    inner join {{ queries.statuses }} on coalesce(portfolios.status, 'unknown') = statuses.status

  # An account that is back in demand has nothing to close now, whatever deadline it missed before.
  breaches_table: |
    select
        open_breaches.client_id || {{ as_text }} as account,
        accounts.status_name as status,
        to_char(open_breaches.started_on, 'DD.MM.YYYY') || {{ as_text }} as started_on,
        case when accounts.status != 'demand' or open_breaches.is_overdue then
            to_char(open_breaches.close_by, 'DD.MM.YYYY') || {{ as_text }}
        end as close_by,
        case
            when accounts.status = 'demand' and open_breaches.is_overdue then $$missed earlier$$
            when accounts.status = 'demand' then null
            when open_breaches.is_overdue then $$overdue$$
            when open_breaches.is_overdue is null then $$not known$$
            when open_breaches.close_by is not null and is_close_by_estimated then $$the usual calendar is assumed$$
        end as is_overdue,
        accounts.demand,
        accounts.doubt_names
    from {{ queries.open_breaches }}
    inner join {{ queries.accounts }} on open_breaches.client_id = accounts.client_id
    order by
        accounts.status != 'demand' desc, open_breaches.is_overdue is not false desc,
        accounts.demand desc, open_breaches.client_id asc
    limit {{ most_accounts }}

  closing: |
    select * from {{ queries.accounts }}
    where status = 'closing'
    order by npr2, client_id
    limit {{ most_accounts }}

  close_outs: |
    select
        closing.client_id || {{ as_text }} as account,
        case
            when plan.quantity > 0 and plan.side = 'sell' then $$sell$$
            when plan.quantity > 0 then $$buy$$
            else $$nothing can be closed$$
        end as side,
        case when plan.quantity > 0 then plan.asset_id || {{ as_text }} end as asset,
        nullif(plan.lots, 0) as lots,
        nullif(plan.quantity, 0) as quantity,
        case when plan.quantity > 0 then plan.price_rub end as price_rub,
        to_char(plan.price_date, 'DD.MM.YYYY') || {{ as_text }} as price_date,
        plan.shortfall,
        plan.remaining_shortfall,
        closing.doubt_names
    from {{ queries.closing }}
    inner join moex_private.margin_close_outs as plan
        on closing.as_of_date = plan.as_of_date and closing.client_id = plan.client_id
    order by closing.npr2, closing.client_id, plan.step

  # Of any status: a lost row or an old price is what makes an account look normal.
  doubtful: |
    select
        client_id || {{ as_text }} as account,
        status_name as status,
        portfolio_value,
        initial_margin,
        doubt_names
    from {{ queries.accounts }}
    where is_doubtful
    order by accounts.status = 'unknown' desc, severity asc, initial_margin desc, client_id asc
    limit {{ most_accounts }}

  old_prices: |
    select
        asset_id || {{ as_text }} as asset,
        coalesce(to_char(price_date, 'DD.MM.YYYY') || {{ as_text }}, $$no price$$) as price_day,
        (as_of_date - price_date) || {{ as_text }} as age,
        count(*) || {{ as_text }} as account_count
    from (
        select * from moex_private.margin_positions where as_of_date = (select day from {{ queries.shown }})
        union all
        select positions.* from {{ queries.carried }}
        inner join moex_private.margin_positions as positions using (as_of_date, client_id)
    ) as positions
    where price_date < as_of_date or price_rub is null
    group by as_of_date, asset_id, price_date
    order by price_date asc nulls first, asset_id asc

  # Those in closing come first, whatever their level: it is 9.99 when the two margins are equal.
  nearest: |
    select *, row_number() over (order by status = 'closing' desc, sufficiency_level, npr2, client_id) as place
    from {{ queries.accounts }}
    where status != 'unknown' and (initial_margin > 0 or status != 'normal')
    order by place
    limit 12

  drivers: |
    select
        nearest.client_id,
        positions.initial_risk,
        case when positions.planned_quantity < 0 then format($$%s short$$, positions.asset_id)
            else positions.asset_id
        end as position
    from {{ queries.nearest }}
    inner join moex_private.margin_positions as positions
        on nearest.as_of_date = positions.as_of_date and nearest.client_id = positions.client_id
    where positions.initial_risk > 0

  drivers_by_asset: |
    select position || {{ as_text }} as asset, sum(initial_risk) as risk
    from {{ queries.drivers }}
    group by 1
    order by 2 desc, 1 asc
    limit 10

  nearest_table: |
    select
        nearest.client_id || {{ as_text }} as account,
        nearest.status_name as status,
        nearest.sufficiency_level,
        nearest.portfolio_value,
        nearest.initial_margin,
        nearest.minimum_margin,
        nearest.npr2,
        (
            select string_agg(label, ', ' order by initial_risk desc, label asc)
            from (
                select
                    initial_risk,
                    position || ' ' || round(100 * initial_risk / sum(initial_risk) over ()) || '%' as label
                from {{ queries.drivers }}
                where drivers.client_id = nearest.client_id
                order by initial_risk desc, position asc
                limit 3
            ) as largest
        ) as drivers,
        nearest.doubt_names
    from {{ queries.nearest }}
    order by nearest.place

  history: |
    select
        to_char(days.as_of_date, 'DD.MM') || {{ as_text }} as day,
        statuses.status_name as status,
        statuses.severity,
        days.as_of_date - date '2000-01-01' as day_number,
        count(portfolios.client_id) as accounts
    from (
        select distinct as_of_date from moex_private.margin_portfolios
        where as_of_date <= (select day from {{ queries.shown }})
        order by as_of_date desc
        limit 10
    ) as days
    cross join {{ queries.statuses }}
    left join moex_private.margin_portfolios as portfolios
        on days.as_of_date = portfolios.as_of_date and statuses.status = coalesce(portfolios.status, 'unknown')
    group by days.as_of_date, statuses.status_name, statuses.severity
    order by days.as_of_date, statuses.severity

  counts: |
    select
        {% for name in ['closing', 'demand', 'restriction', 'normal', 'unknown'] %}
        count(*) filter (where status = '{{ name }}') as {{ name }},
        case when bool_or(status = '{{ name }}' and is_carried) then
            format($$%s on an older snapshot$$, count(*) filter (where status = '{{ name }}' and is_carried))
        end as {{ name }}_carried,
        {% endfor %}
        count(*) filter (where is_doubtful) as doubtful,
        (select count(*) from {{ queries.open_breaches }}) as breaches,
        to_char(max(as_of_date), 'DD.MM.YYYY') || {{ as_text }} as as_of_date,
        format($$%s accounts; rules of %s$$, count(*), max(margin_rules)) as about_the_day
    from {{ queries.accounts }}

  sections: |
    select
        "unknown" > 0 as has_unknown,
        breaches > 0 as has_breaches,
        closing > 0 as has_closing,
        doubtful > 0 as has_doubtful,
        breaches > {{ most_accounts }} as has_more_breaches,
        closing > {{ most_accounts }} as has_more_closing,
        doubtful > {{ most_accounts }} as has_more_doubtful,
        exists (select 1 from {{ queries.old_prices }}) as has_old_prices,
        not exists (select 1 from {{ queries.old_prices }}) as has_no_old_prices,
        exists (select 1 from {{ queries.nearest }}) as has_nearest,
        exists (select 1 from {{ queries.drivers }}) as has_drivers
    from {{ queries.counts }}

  more_breaches: |
    select format($$Only %s of %s accounts are listed. %s has them all.$$, {{ most_accounts }}, breaches, 'margin_breaches')
    from {{ queries.counts }}

  more_closing: |
    select format($$Only %s of %s accounts are listed. %s has them all.$$, {{ most_accounts }}, closing, 'margin_close_outs')
    from {{ queries.counts }}

  more_doubtful: |
    select format($$Only %s of %s accounts are listed. %s has them all.$$, {{ most_accounts }}, doubtful, 'margin_portfolios')
    from {{ queries.counts }}

  left_out: |
    select
        count(*) > 0 as has_left_out,
        format($$
            %s account(s) not in breach had a snapshot in the 30 days before, but none on this day. They are in no count above.
        $$, count(*)) as note
    from (
        select portfolios.client_id
        from moex_private.margin_portfolios as portfolios
        inner join {{ queries.shown }} on portfolios.as_of_date between shown.day - 30 and shown.day
        group by portfolios.client_id
        having max(portfolios.as_of_date) < max(shown.day)
        except
        select client_id from {{ queries.open_breaches }}
    ) as earlier

charts:
  day: {type: kpi, query: counts, value: as_of_date, label: Snapshot, support: {value: about_the_day}}
  closing:
    type: kpi
    query: counts
    value: closing
    label: Closing (закрытие)
    support: {value: closing_carried}
    style: {value: {format: integer, font: {color: "#c0392b"}}}
  demand:
    type: kpi
    query: counts
    value: demand
    label: Demand (требование)
    support: {value: demand_carried}
    style: &count {value: {format: integer}}
  restriction: {type: kpi, query: counts, value: restriction, label: Restriction (ограничение), style: *count}
  normal: {type: kpi, query: counts, value: normal, label: Normal (нормальный), style: *count}
  unknown: {type: kpi, query: counts, value: unknown, label: Unknown (not valued), style: *count}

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

  breaches:
    type: table
    query: breaches_table
    title: Open breaches
    subtitle: Accounts below their initial margin, the most urgent first.
    conditional_formatting:
      status: &status_colours
        when:
          - {eq: closing, font: {color: "#c0392b", weight: "700"}}
          - {eq: demand, font: {color: "#b5661a", weight: "600"}}
      doubt_names: &doubt_colour
        when:
          - {is_null: false, font: {color: "#b5661a"}}
      is_overdue:
        when:
          - {eq: overdue, font: {color: "#c0392b", weight: "700"}}
    style:
      columns:
        account: &account {label: Account}
        status: &status {label: Status, width: 104}
        started_on: {label: In breach since}
        close_by: {label: Close out by}
        is_overdue: {label: Deadline}
        demand: {label: "Demand, roubles", format: number_full}
        doubt_names: &doubts {label: Doubts about the data}

  close_outs:
    type: table
    query: close_outs
    title: What to close
    subtitle: In this order, for each account in closing. Money is in roubles
    conditional_formatting: {doubt_names: *doubt_colour}
    style:
      columns:
        account: *account
        side: {label: Trade}
        asset: {label: Asset}
        lots: {label: Lots, format: ",.15~r"}
        quantity: {label: Units, format: ",.15~r"}
        price_rub: {label: Price of a unit, format: ",.10~r"}
        price_date: {label: Price date}
        shortfall: {label: Account's shortfall, format: number_full}
        remaining_shortfall: {label: Left after its trades, format: number_full}
        doubt_names: *doubts

  doubtful:
    type: table
    query: doubtful
    title: Accounts whose figures are in doubt
    subtitle: Check the data before you rely on the status
    conditional_formatting: {status: *status_colours, doubt_names: *doubt_colour}
    style:
      columns:
        account: *account
        status: *status
        portfolio_value: &value {label: Portfolio value, format: number_full}
        initial_margin: &initial {label: Initial margin, format: number_full}
        doubt_names: *doubts

  old_prices:
    type: table
    query: old_prices
    title: Prices older than the snapshot
    subtitle: Every other price is of the snapshot's own day
    style:
      columns:
        asset: {label: Asset}
        price_day: {label: Price date}
        age: {label: "Age, days"}
        account_count: {label: Accounts}

  more_breaches: {type: table, query: more_breaches, style: &line {header: {visible: false}}}
  more_closing: {type: table, query: more_closing, style: *line}
  more_doubtful: {type: table, query: more_doubtful, style: *line}

  nearest:
    type: table
    query: nearest_table
    title: Nearest to closing
    subtitle: Twelve accounts at most, in roubles. Sufficiency (УДС) is 1 at the initial margin and 0 at the minimum
    conditional_formatting: {status: *status_colours, doubt_names: *doubt_colour}
    style:
      columns:
        account: *account
        status: *status
        sufficiency_level: {label: Sufficiency, format: number_full}
        portfolio_value: *value
        initial_margin: *initial
        minimum_margin: {label: Minimum margin, format: number_full}
        npr2: {label: Above minimum, format: number_full}
        drivers: {label: Largest shares of the risk}
        doubt_names: {label: Doubts about the data, width: 190}

  history:
    type: bar
    query: history
    title: Accounts by status
    subtitle: Those that have a snapshot, on each of the last ten snapshot days
    x: day
    y: accounts
    color: status
    sort: {by: day_number, order: asc}
    height: 280
    style:
      orientation: vertical
      stack: zero
      stack_order: data
      # There is no half of an account.
      axis_y: {labels: {expr: "datum.value % 1 ? '' : format(datum.value, ',d')"}}
      endpoint_labels: {visible: false}
      legend: {title: {visible: false}}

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
      marks: {bar: {labels: {visible: true, format: number, position: above}}}

rows:
  - text: "**Confidential: client data.**"
  - cols: [day, closing, demand, restriction, normal, unknown]
  - {visible: {query: sections, column: has_unknown}, rows: [unknown_notice]}
  - {visible: {query: left_out, column: has_left_out}, rows: [left_out]}
  - {visible: {query: sections, column: has_breaches}, rows: [breaches]}
  - {visible: {query: sections, column: has_more_breaches}, rows: [more_breaches]}
  - {visible: {query: sections, column: has_closing}, rows: [close_outs]}
  - {visible: {query: sections, column: has_more_closing}, rows: [more_closing]}
  - {visible: {query: sections, column: has_doubtful}, rows: [doubtful]}
  - {visible: {query: sections, column: has_more_doubtful}, rows: [more_doubtful]}
  - {visible: {query: sections, column: has_nearest}, rows: [nearest]}
  - cols:
      - history
      - {visible: {query: sections, column: has_drivers}, rows: [drivers]}
  - {visible: {query: sections, column: has_old_prices}, rows: [old_prices]}
  - {visible: {query: sections, column: has_no_old_prices}, text: Every price is of the snapshot's own day.}
