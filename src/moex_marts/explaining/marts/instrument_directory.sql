-- rule: The project's own: the directory of instruments
-- It is the input `instruments` as of the last build. current_id is the end of the chain of renamed_to.

-- input: instruments
-- The instrument, and its other ids.
select * from moex_work.stg_moex__instruments
where instrument_id in (select instrument_id from moex_marts.instrument_directory where current_id = :current_id)
order by instrument_id;
