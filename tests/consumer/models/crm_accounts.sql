select
    account_no as client_id,
    case kind when 'ФЛ' then 'individual' else 'legal_entity' end as client_type,
    country = 'RU' as is_resident
from dwh.accounts
