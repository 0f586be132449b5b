
-- Puts back what before_restore.sql has noted.

do $$
declare
    kept record;
begin
    for kept in select * from pg_temp.kept_views loop
        begin
            execute kept.opening || kept.definition;
        exception when undefined_table or undefined_column then
            -- The next build makes the project's own views anew.
            if not starts_with(kept.name, 'moex_work.') then
                raise 'The view % reads what the backup lacks: %', kept.name, sqlerrm;
            end if;
        end;
    end loop;

    for kept in
        select statement from pg_temp.kept_grants
        where case kind
            when 'table' then to_regclass(name) is not null
            else to_regnamespace(name) is not null
        end
        union all
        -- The dump has no rights, and a new function is open to everyone.
        select format('revoke execute on function %s from public', oid::regprocedure) from pg_proc
        where prosecdef and pronamespace = to_regnamespace('moex_raw')
    loop
        execute kept.statement;
    end loop;
end $$;

-- The dump's settings last for the session, which a pooler would hand to someone else.
reset all;
