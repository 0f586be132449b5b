# The boards in charts/ read the marts from the server that libpq's PG* variables name.
sources:
  marts:
    type: postgres
    host: "{{ env_var('PGHOST', '127.0.0.1') }}"
    port: "{{ env_var('PGPORT', '5432') }}"
    dbname: "{{ env_var('PGDATABASE', 'moex') }}"
    user: "{{ env_var('PGUSER', 'moex') }}"
    password: "{{ env_var('PGPASSWORD', '') }}"

cache: false
