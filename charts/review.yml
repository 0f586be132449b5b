title: "Financial result of a review{{ ' (synthetic data)' if synthetic }}"

variables:
  review: {input: text, visible: false}
  most_lots: {input: number, default: 1000, visible: false}

style:
  charts:
    table:
      font: {family: "'dbt Sans Tabular', Inter, sans-serif"}

queries:
  reviewed: |
    select * from moex_private.pnl_reviews where review_id = {{ review }}

  heading: |
    select distinct
        review_id || {{ as_text }} as review_name,
        agent_type,
        agent_id || {{ as_text }} as agent,
        to_char(period_start, 'DD.MM.YYYY') || ' – ' || to_char(period_end, 'DD.MM.YYYY') as period,
        to_char(report_date, 'DD.MM.YYYY') || {{ as_text }} as report_date
    from {{ queries.reviewed }}

  # Currencies are never added together, and one unknown term makes a total unknown.
  totals: |
    select
        currency || {{ as_text }} as currency,
        {% for name in ['realized_pnl', 'unrealized_pnl', 'total_pnl', 'methodology_pnl'] %}
        case when count({{ name }}) = count(*) then to_char(sum({{ name }}), {{ as_money }}) else 'unknown' end
            as {{ name }},
        {% endfor %}
        count(*) || {{ as_text }} as instrument_count
    from {{ queries.reviewed }}
    group by currency
    order by 1

  results: |
    select
        instrument_id || {{ as_text }} as instrument,
        formula,
        trim_scale(bought_quantity) || {{ as_text }} as bought,
        trim_scale(sold_quantity) || {{ as_text }} as sold,
        trim_scale(open_quantity) || {{ as_text }} as still_open,
        to_char(valuation_price, {{ as_money }}) as valuation_price,
        case when open_quantity != 0 then
            coalesce(valuation_source, 'no price') || coalesce(to_char(valued_on, ', DD.MM.YYYY'), '')
        end as valuation,
        {% for name in ['realized_pnl', 'unrealized_pnl', 'total_pnl'] %}
        coalesce(to_char({{ name }}, {{ as_money }}), 'unknown') as {{ name }},
        {% endfor %}
        currency || {{ as_text }} as currency
    from {{ queries.reviewed }}
    order by instrument_id

  formulas: |
    select distinct
        formula,
        case
            when formula = 'R' then 'closed'
            when formula = 'CU' and open_quantity > 0 then 'long, partly closed'
            when formula = 'CU' then 'short, partly closed'
            when open_quantity > 0 then 'long, not closed'
            else 'short, not closed'
        end as position,
        case
            when formula = 'R' then 'purchases − sales'
            when formula = 'CU' and open_quantity > 0 then 'purchases − (sales + open quantity × valuation price)'
            when formula = 'CU' then '(purchases + open quantity × valuation price) − sales'
            when open_quantity > 0 then 'purchases − open quantity × valuation price'
            else 'open quantity × valuation price − sales'
        end as as_printed
    from {{ queries.reviewed }}
    order by 1 desc, 2 asc

  lot_count: |
    select
        count(*) > {{ most_lots }} as is_cut,
        case
            when count(*) <= {{ most_lots }} then 'Every lot is listed above: ' || count(*) || ' in all.'
            else 'Only the first ' || {{ most_lots }} || ' of ' || count(*) || ' lots are listed above. '
                || 'The results cover them all, and so does: moex-marts export pnl_review_lots'
        end as note
    from moex_private.pnl_review_lots
    where review_id = {{ review }}

  lots: |
    select
        instrument_id || {{ as_text }} as instrument,
        lot_number || {{ as_text }} as lot,
        direction,
        trim_scale(quantity) || {{ as_text }} as quantity,
        to_char(opened_on, 'DD.MM.YYYY') || {{ as_text }} as opened_on,
        open_trade_id || {{ as_text }} as open_trade,
        to_char(open_price, {{ as_money }}) as open_price,
        coalesce(to_char(closed_on, 'DD.MM.YYYY') || {{ as_text }}, 'still open') as closed_on,
        close_trade_id || {{ as_text }} as close_trade,
        to_char(close_price, {{ as_money }}) as close_price,
        trim_scale(price_unit_value) || {{ as_text }} as price_unit_value,
        coalesce(to_char(pnl, {{ as_money }}), 'unknown') as pnl
    from moex_private.pnl_review_lots
    where review_id = {{ review }}
    order by instrument_id, lot_number
    limit {{ most_lots }}

charts:
  heading:
    type: table
    query: heading
    style:
      columns:
        review_name: {label: Review}
        agent_type: {label: Kind of agent}
        agent: {label: Agent}
        period: {label: Period}
        report_date: {label: Report date}

  totals:
    type: table
    query: totals
    title: Result
    subtitle: The sum of the instruments' results below. A profit is positive, except in the methodology's sign
    style:
      font: {size: 14}
      columns:
        currency: {label: Currency}
        realized_pnl: &realised {label: Realised}
        unrealized_pnl: &unrealised {label: Unrealised}
        total_pnl: &total {label: Total, font: {weight: "700"}}
        methodology_pnl: {label: In the methodology's sign}
        instrument_count: {label: Instruments}

  results:
    type: table
    query: results
    title: By instrument
    subtitle: Each figure is rounded once, so realised and unrealised can differ from the total by a kopeck
    style:
      columns:
        instrument: {label: Instrument}
        formula: {label: Formula}
        bought: {label: Bought}
        sold: {label: Sold}
        still_open: {label: Open}
        valuation_price: {label: Valuation price}
        valuation: {label: Valuation source}
        realized_pnl: *realised
        unrealized_pnl: *unrealised
        total_pnl: *total
        currency: {label: Currency}

  formulas:
    type: table
    query: formulas
    title: Formulas used
    subtitle: The methodology prints purchases minus sales, so a profit is negative in its sign
    style:
      columns:
        formula: {label: Formula}
        position: {label: Position}
        as_printed: {label: As the methodology prints it}

  cut_notice:
    type: callout
    title: This page does not list every lot
    message: The results are complete. The line under the lots says how many are left out.
    style: {tone: negative}

  lots:
    type: table
    query: lots
    title: Lots, first in first out
    subtitle: >
      Result = price difference × quantity × the value of a price unit, not rounded. An open lot closes at the
      valuation price. Quantities and prices are in the shares of the period's last day
    style:
      columns:
        instrument: {label: Instrument}
        lot: {label: Lot}
        direction: {label: Side}
        quantity: {label: Quantity}
        opened_on: {label: Opened}
        open_trade: {label: By trade}
        open_price: {label: At price}
        closed_on: {label: Closed}
        close_trade: {label: By trade}
        close_price: {label: At price}
        price_unit_value: {label: Price unit}
        pnl: {label: Result}

  lot_count:
    type: table
    query: lot_count
    style:
      header: {visible: false}
      columns:
        is_cut: {visible: false}

rows:
  - text: >
      By «Методика расчёта финансового результата агентов рынка в основном (анонимном) режиме торгов»:
      anonymous boards, without fees. **Confidential: client data.**
  - {visible: {query: lot_count, column: is_cut}, rows: [cut_notice]}
  - heading
  - totals
  - results
  - formulas
  - lots
  - lot_count
