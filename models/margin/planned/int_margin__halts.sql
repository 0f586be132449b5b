{{ recomputed_whole(affects_from='halted_from', keys=['asset_id']) }}

-- Trading stops for a split, and the depository converts the holdings during the halt. Which price was the
-- last old one is known only later, so it is found here, where a change is traced back to the halt's start.
with splits as (
    select
        new_shares.instrument_id as asset_id,
        new_shares.valid_from as effective_date,
        old_shares.valid_from as old_shares_from,
        old_shares.units_per_share as units_per_old_share,
        new_shares.units_per_share as units_per_new_share
    from {{ ref('int_moex__share_epochs') }} as new_shares
    inner join {{ ref('int_moex__share_epochs') }} as old_shares
        on new_shares.instrument_id = old_shares.instrument_id and new_shares.valid_from - 1 = old_shares.valid_to
    where new_shares.instrument_id = new_shares.current_id
),

-- No depository books a split over a month early.
halts as (
    select
        splits.*,
        greatest(quote.trade_date + 1, splits.effective_date - 31) as halted_from,
        greatest(next_days.next_trade_date, splits.effective_date - 31) as first_missed_day
    from splits
    {{ join_latest_price(
        'quote', 'splits.asset_id', 'splits.effective_date - 1',
        'coalesce(last_price, close_price) > 0 and counts_on = trade_date'
    ) }}
    inner join {{ ref('int_moex__next_days') }} as next_days on quote.trade_date = next_days.calendar_date
)

-- A balance is compared with the account's last, which may be a month old.
select distinct
    halts.*,
    greatest(halts.halted_from - 31, halts.old_shares_from) as compared_from
from halts
inner join {{ ref('int_margin__days') }} as days
    on halts.halted_from <= days.as_of_date and halts.effective_date > days.as_of_date
