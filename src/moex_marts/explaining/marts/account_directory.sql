-- rule: The project's own: the directory of accounts
-- It is the input `clients` as of the last build. An account with no golden_id is its own person.

-- input: clients
select * from moex_work.stg_moex__clients
where client_id = :client_id
order by client_id;
