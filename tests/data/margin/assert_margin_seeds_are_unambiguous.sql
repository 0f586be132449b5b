{{ config(enabled=is_family_enabled('margin')) }}

select risk_category || ' needs exactly one default level' as problem
from {{ ref('moex_marts', 'margin_risk_levels') }}
group by risk_category
having count(case when is_default then 1 end) != 1
union all
select 'The risk levels are 0, 1, 3, 5 and 8'
from {{ ref('moex_marts', 'margin_risk_levels') }}
where risk_level not in (0, 1, 3, 5, 8)
union all
select 'margin_thresholds needs exactly one row'
from {{ ref('moex_marts', 'margin_thresholds') }}
having count(*) != 1
