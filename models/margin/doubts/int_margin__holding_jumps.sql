{{ replaced_by_date('as_of_date', indexes=[['as_of_date']], keys=['client_id']) }}

-- The continuity of holdings: each one, as margin counts it, against the account's previous snapshot and all
-- that has happened since. 1,000 shares that become 100 are sound if 900 were sold or transferred, or if other
-- assets rose by at least half their value. int_margin__holding_doubts says how long a jump stays in doubt.

with pairs as (
    select today.as_of_date, today.client_id, today.gross_assets, previous.as_of_date as previous_date
    from {{ ref('int_margin__holdings') }} as today
    {{ as_of_join(
        ref('int_margin__holdings'), 'previous', {'client_id': 'today.client_id'}, 'as_of_date', 'today.as_of_date - 1'
    ) }}
    where today.as_of_date >= {{ redo_from() }} and previous.as_of_date is not null
),

-- A debt to a third party is worked out from its movements, so it cannot disagree with them.
held_today as (
    select pairs.*, planned.asset_id, planned.planned_quantity + planned.third_party_quantity as quantity
    from pairs
    inner join {{ ref('int_margin__planned') }} as planned
        on pairs.as_of_date = planned.as_of_date and pairs.client_id = planned.client_id
    where planned.as_of_date >= {{ redo_from() }}
),

held_before as (
    select pairs.*, planned.asset_id, planned.planned_quantity + planned.third_party_quantity as quantity
    from pairs
    {{ lookup_join(
        ref('int_margin__planned'), 'planned',
        'planned.client_id = pairs.client_id and planned.as_of_date = pairs.previous_date'
    ) }}
),

compared as (
    select
        coalesce(held_today.as_of_date, held_before.as_of_date) as as_of_date,
        coalesce(held_today.client_id, held_before.client_id) as client_id,
        coalesce(held_today.asset_id, held_before.asset_id) as asset_id,
        coalesce(held_today.previous_date, held_before.previous_date) as previous_date,
        coalesce(held_today.gross_assets, held_before.gross_assets) as gross_assets,
        coalesce(held_today.quantity, 0) as quantity,
        coalesce(held_before.quantity, 0) as previous_quantity
    from held_today
    full join held_before
        on
            held_today.as_of_date = held_before.as_of_date
            and held_today.client_id = held_before.client_id
            and held_today.asset_id = held_before.asset_id
),

-- A holding that has stood still matters only if a split or an action should have moved it.
eventful as (
    select instrument_id from {{ ref('int_moex__share_epochs') }} where valid_from > date '{{ beginning() }}'
    union
    select instrument_id from {{ ref('int_moex__listed_actions') }}
),

changes as (
    select
        compared.*,
        assets.asset_type,
        assets.price_date,
        actions.action,
        actions.effective_date,
        actions.gone_from,
        actions.new_instrument_id,
        actions.shares_before,
        actions.shares_after,
        epoch.units_per_share,
        coalesce(epoch.units_per_share != previous_epoch.units_per_share, false) as has_split,
        case
            when epoch.units_per_share != previous_epoch.units_per_share
                then {{ divide(
                    'compared.previous_quantity * previous_epoch.units_per_share', 'epoch.units_per_share'
                ) }}
            else compared.previous_quantity
        end as carried_quantity,
        case
            when compared.quantity != 0 or epoch.instrument_id is null then assets.price
            else {{ restated_price('assets.price', 'previous_epoch.units_per_share', 'epoch.units_per_share') }}
        end as price
    from compared
    inner join {{ ref('int_margin__assets') }} as assets
        on
            compared.asset_id = assets.asset_id
            and case when compared.quantity != 0 then compared.as_of_date else compared.previous_date end
            = assets.as_of_date
    {{ join_share_epoch('epoch', 'compared.asset_id', 'compared.as_of_date') }}
    {{ join_share_epoch('previous_epoch', 'compared.asset_id', 'compared.previous_date') }}
    {{ as_of_join(
        ref('int_moex__listed_actions'), 'actions', {'instrument_id': 'compared.asset_id'},
        'effective_date', 'compared.as_of_date'
    ) }}
    where
        compared.quantity != compared.previous_quantity
        or (compared.quantity != 0 and compared.asset_id in (select eventful.instrument_id from eventful))
),

-- At one set of prices, so that a crash is no move. A purchase for cash adds up to nothing.
{% call stored_step('valued') %}
    select
        *,
        coalesce(effective_date >= previous_date or price_date <= effective_date, false) as has_ended,
        sum(case
            when not {{ is_outside_margin('asset_type') }}
                then {{ position_value('(quantity - carried_quantity)', 'price') }}
        end) over (partition by as_of_date, client_id) as account_change
    from changes
{% endcall %},

-- Most changes pay for themselves, and no trade need be read for them.
suspects as (
    select *
    from valued
    where
        case
            when asset_type = 'future' then has_ended or {{ is_far('quantity', 'carried_quantity') }}
            when {{ is_security('asset_type') }} then has_ended or has_split or 20 * abs(account_change) > gross_assets
        end
),

-- A session's trades are in that evening's snapshot, though they count on the next trading day.
recorded as (
    select
        client_id, instrument_id as asset_id, session_date as moved_on, true as is_trade,
        sum(case when side = 'buy' then units else -units end) as units
    from {{ ref('int_moex__trades') }}
    where
        trading_mode != 'repo'
        and client_id in (select suspects.client_id from suspects)
        and session_date > (select min(suspects.previous_date) from suspects)
    group by client_id, instrument_id, session_date
    union all
    select
        given.client_id, epoch.current_id, given.moved_on, false, {{ exact('given.quantity * epoch.units_per_share') }}
    from (
        select client_id, instrument_id, transfer_date as moved_on, quantity from {{ ref('stg_moex__transfers') }}
        union all
        select client_id, asset_id, movement_date, quantity from {{ ref('stg_moex__third_party_movements') }}
        where not is_in_obligations
    ) as given
    {{ join_share_epoch('epoch', 'given.instrument_id', 'given.moved_on') }}
    where given.client_id in (select suspects.client_id from suspects)
),

conversions as (
    select
        leaving.as_of_date, leaving.client_id, leaving.asset_id, leaving.new_instrument_id,
        leaving.shares_before, leaving.shares_after, leaving.carried_quantity - leaving.quantity as converted_quantity
    from valued as leaving
    inner join valued as heirs
        on
            leaving.as_of_date = heirs.as_of_date
            and leaving.client_id = heirs.client_id
            and leaving.new_instrument_id = heirs.asset_id
    where leaving.has_ended
),

moves as (
    select
        suspects.as_of_date, suspects.client_id, suspects.asset_id, recorded.is_trade,
        {{ divide('recorded.units', 'suspects.units_per_share') }} as quantity
    from suspects
    inner join recorded
        on
            suspects.client_id = recorded.client_id
            and suspects.asset_id = recorded.asset_id
            and suspects.previous_date < recorded.moved_on
            and suspects.as_of_date >= recorded.moved_on
    union all
    select as_of_date, client_id, asset_id, false, -converted_quantity from conversions
    union all
    select
        as_of_date, client_id, new_instrument_id, false,
        {{ divide('converted_quantity * shares_after', 'shares_before') }}
    from conversions
),

moved as (
    select
        as_of_date, client_id, asset_id,
        sum(case when is_trade then quantity else 0 end) as traded_quantity,
        sum(quantity) as moved_quantity
    from moves
    group by as_of_date, client_id, asset_id
),

-- A transfer or a conversion can explain a change, but is not expected on any one day: it is often booked late.
expected as (
    select
        suspects.*,
        suspects.carried_quantity + coalesce(moved.traded_quantity, 0) as after_trades,
        case
            when suspects.has_ended and suspects.action = 'expiry' then 0
            else suspects.carried_quantity + coalesce(moved.moved_quantity, 0)
        end as expected_quantity
    from suspects
    left join moved
        on
            suspects.as_of_date = moved.as_of_date
            and suspects.client_id = moved.client_id
            and suspects.asset_id = moved.asset_id
),

gaps as (
    select
        *,
        {{ position_value('(quantity - expected_quantity)', 'price') }} as gap_value,
        case when quantity > expected_quantity then account_change else -account_change end as same_way_change,
        quantity = previous_quantity as is_unmoved,
        has_ended and action = 'expiry' as has_expired
    from expected
    -- A split may drop the fraction of a share.
    where not has_split or abs(quantity - expected_quantity) >= 1
),

{% call stored_step('judged') %}
    select
        *,
        case
            when is_unmoved and has_split then 'split_unconfirmed'
            -- With no newer price, int_margin__asset_doubts has said so already.
            when
                is_unmoved and gone_from > previous_date and gone_from <= as_of_date and price_date > effective_date
                then 'held_after_end'
            when
                {{ is_far('quantity', 'expected_quantity') }}
                and ({{ is_far('quantity', 'after_trades') }} or (has_expired and asset_type != 'future'))
                and 10 * abs(gap_value) > gross_assets
                and (asset_type = 'future' or 2 * same_way_change > abs(gap_value))
                then 'holding_jumps'
        end as check_name
    from gaps
{% endcall %},

-- A future costs no cash, so it is checked only where the account has a trade or a transfer in it.
jumps as (
    select *
    from judged
    where
        check_name in ('split_unconfirmed', 'held_after_end')
        or (check_name is not null and asset_type != 'future')
    union all
    select *
    from judged
    where
        check_name = 'holding_jumps'
        and asset_type = 'future'
        and (
            exists (
                select 1 from {{ ref('int_moex__trades') }} as trades
                where
                    trades.client_id = judged.client_id
                    and trades.instrument_id = judged.asset_id
                    and trades.session_date <= judged.as_of_date
            )
            or exists (
                select 1 from recorded
                where
                    recorded.client_id = judged.client_id
                    and recorded.asset_id = judged.asset_id
                    and recorded.moved_on <= judged.as_of_date
                    and not recorded.is_trade
            )
        )
)

-- A jump by the ratio of a split that is due within a month may be that split, booked while old prices still came.
select
    jumps.as_of_date,
    jumps.client_id,
    jumps.asset_id,
    jumps.check_name,
    jumps.previous_date,
    jumps.quantity,
    jumps.expected_quantity,
    min(due.valid_from) as split_due_on
from jumps
left join {{ ref('int_moex__share_epochs') }} as due
    on
        jumps.asset_id = due.instrument_id
        and due.valid_from between jumps.as_of_date + 1 and jumps.as_of_date + 31
        and abs(jumps.quantity * due.units_per_share - jumps.expected_quantity * jumps.units_per_share)
        < due.units_per_share
group by 1, 2, 3, 4, 5, 6, 7
