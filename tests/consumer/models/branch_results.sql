{{ config(materialized='table') }}

select sum(realized_pnl) as realized_pnl from {{ ref('moex_marts', 'pnl_daily') }}
