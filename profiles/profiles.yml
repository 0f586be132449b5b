# The server comes from MOEX_MARTS_URL or, without it, from libpq's PG* variables.
# `moex-marts up` prints both forms for the embedded server.
moex_marts:
  target: postgres
  outputs:
    postgres:
      type: postgres
      host: >-
        {{ (modules.re.findall('://(?:[^/]*@)?\\[?((?<=\\[)[^\\]]+|[^:/?@]+)(?![^/]*@)', env_var('MOEX_MARTS_URL', ''))
        or [env_var('PGHOST', '127.0.0.1')])[0] }}
      port: >-
        {{ (modules.re.findall('://[^/]*:(\\d+)(?:[/?]|$)', env_var('MOEX_MARTS_URL', ''))
        or [env_var('PGPORT', '5432')])[0] | int | as_number }}
      user: >-
        {{ (modules.re.findall('://([^:/@]+)[^/]*@', env_var('MOEX_MARTS_URL', ''))
        or [env_var('PGUSER', 'moex')])[0] }}
      # The last two lines undo the URL's percent-encoding.
      password: >-
        {%- set found = modules.re.findall('://[^:/@]*:([^/]*)@', env_var('MOEX_MARTS_URL', '')) -%}
        {{ found[0].replace('%', '\\x').encode().decode('unicode_escape').encode('latin1').decode()
        if found else env_var('PGPASSWORD', '') }}
      dbname: >-
        {{ (modules.re.findall('://[^/]*/([^?]+)', env_var('MOEX_MARTS_URL', ''))
        or [env_var('PGDATABASE', 'moex')])[0] }}
      schema: moex
      threads: "{{ env_var('MOEX_MARTS_THREADS', '3') | int | as_number }}"
