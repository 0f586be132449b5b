{{ recomputed_whole(affects_from='event_date', keys=['instrument_id', 'new_instrument_id', 'origin_id']) }}

-- What becomes of the units of origin_id that were traded from traded_from to traded_to. At each
-- action, origin_units of them have by then turned into `units` of instrument_id, and go on as
-- new_units of new_instrument_id. If 1 A becomes 5 B, and later 2 B become 3 C:
--
--   hop   instrument_id   new_instrument_id   origin_units   units   new_units
--   1     A               B                   1              1       5
--   2     B               C                   2              10      15

with recursive paths as (
    select
        instrument_id as origin_id,
        previous_event_date as origin_previous_date,
        event_date as origin_date,
        traded_from,
        traded_to,
        1 as hop,
        event_date,
        event_id,
        action,
        price,
        instrument_id,
        new_instrument_id,
        {{ exact('coalesce(units_before, 1)') }} as origin_units,
        {{ exact('coalesce(units_before, 1)') }} as units,
        units_after as new_units
    from {{ ref('int_moex__corporate_actions') }}

    union all

    select
        paths.origin_id,
        paths.origin_previous_date,
        paths.origin_date,
        paths.traded_from,
        paths.traded_to,
        paths.hop + 1,
        onward.event_date,
        onward.event_id,
        onward.action,
        onward.price,
        onward.instrument_id,
        onward.new_instrument_id,
        {{ exact('paths.origin_units * coalesce(onward.units_before, 1)') }},
        {{ exact('paths.new_units * coalesce(onward.units_before, 1)') }},
        {{ exact('paths.new_units * onward.units_after') }}
    from paths
    inner join {{ ref('int_moex__corporate_actions') }} as onward
        on
            paths.new_instrument_id = onward.instrument_id
            and paths.event_date > onward.previous_event_date
            and paths.event_date <= onward.event_date
    -- The input checks refuse a loop and a longer chain.
    where paths.hop <= 16
)

select * from paths
