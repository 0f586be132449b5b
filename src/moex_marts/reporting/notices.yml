# What a board says at its top, on a page and in Superset alike. The public role can read all of it.
sql: |
  select
      1 as place,
      null as input_table,
      null::date as last_day,
      $$The last build failed, so the figures may be those of an earlier build.$$ as notice
  from moex_marts.build_status()
  where has_failed
  union all
  select 2, null, null, $$A build is running, so some figures may be newer than others.$$
  from moex_marts.build_status()
  where is_running
  union all
  select
      3,
      input_table,
      last_day::date,
      format(
          $$The data is behind: %s ends on %s, and the last trading day is %s.$$,
          input_table, to_char(last_day::date, 'DD.MM.YYYY'), to_char(last_trading_day, 'DD.MM.YYYY')
      )
  from moex_marts.build_status(), jsonb_each_text(inputs_behind) as behind (input_table, last_day)
