bank:
  target: ci
  outputs:
    ci: &server
      type: postgres
      host: "{{ env_var('PGHOST') }}"
      port: "{{ env_var('PGPORT') | int }}"
      user: "{{ env_var('PGUSER') }}"
      password: "{{ env_var('PGPASSWORD') }}"
      dbname: "{{ env_var('PGDATABASE') }}"
      schema: analytics
      threads: 3
    prod: {<<: *server, schema: live}
    dev: {<<: *server, schema: anna}
