{{ replaced_by_date(
    'as_of_date', indexes=[['as_of_date', 'client_id']],
    keys=['client_id', 'asset_id'],
    same_day=[
        'stg_moex__balances', 'stg_moex__obligations', 'int_margin__orders', 'int_margin__third_party_positions',
        'int_margin__split_balances',
    ]
) }}
{{ appended_directly() }}

{{ planned_positions() }}
