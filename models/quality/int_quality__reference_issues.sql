{{ recomputed_whole() }}

{{ failed_checks('clients') }}

union all

{{ failed_checks('boards') }}

union all

{{ failed_checks('trading_days') }}

union all

{% call failed_checks('instruments', [
    must_be_positive('lot_size'),
    must_be_known('unknown_instrument', 'renamed_to', 'successor.instrument_id', 'instruments'),
    ['rename_loop', 'onward.instrument_id is not null',
        "'renamed_to leads round in a loop, or through more than eight renames'"],
    ['rename_changes_currency', 'successor.currency != input.currency',
        "'it is in ' || input.currency || ', but renamed to an instrument in ' || successor.currency"],
]) %}
    left join {{ ref('stg_moex__instruments') }} as successor on input.renamed_to = successor.instrument_id
    left join {{ ref('int_moex__renames') }} as renames on input.instrument_id = renames.instrument_id
    left join {{ ref('int_moex__renames') }} as onward on renames.current_id = onward.instrument_id
{% endcall %}

union all

{{ failed_checks('splits', [must_be_positive('shares_before'), must_be_positive('shares_after')]) }}

union all

select
    date '{{ beginning() }}',
    'error',
    'conflicting_splits',
    'splits',
    'instrument_id=' || instruments.current_id || ', effective_date='
    || {{ as_text('splits.effective_date') }},
    'the ids of a renamed instrument have different splits on one day'
from {{ ref('stg_moex__splits') }} as splits
inner join {{ ref('int_moex__instruments') }} as instruments
    on splits.instrument_id = instruments.instrument_id
group by instruments.current_id, splits.effective_date
having count(distinct splits.shares_before) > 1 or count(distinct splits.shares_after) > 1

union all

{{ failed_checks('reviews', [
    must_be('period_ends_before_start', 'period_end', '>= input.period_start', 'on or after period_start'),
]) }}
