{{ recomputed_whole() }}
{{ config(post_hook='{{ moex_marts.stop_on_input_errors() }}') }}

-- Every mart descends from this model, so bad input stops a build even when tests are left out.

-- depends_on: {{ ref('data_quality_issues') }}
-- depends_on: {{ ref('int_moex__input_days') }}

select true as is_open
