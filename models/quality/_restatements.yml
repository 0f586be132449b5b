# Builds add to this table and none can make it again, so it is no model.
sources:
  - name: moex_audit
    schema: "{{ 'moex_private' if target.schema == 'moex' else target.schema ~ '_moex_private' }}"
    tables:
      - name: restatements
        description: One row for each build and figure that it changed after it had been built (пересчёт).
        columns:
          - name: restated_at
            data_type: timestamptz
            description: When the build changed the figure (время пересчёта). An export has it in Moscow time.
          - name: mart
            data_type: text
            description: The mart that has the figure (витрина).
          - name: row_key
            data_type: text
            description: The key of the figure's row, as column=value pairs with commas (ключ строки).
          - name: change
            data_type: text
            description: "What became of the row (вид изменения): changed, appeared or vanished."
          - name: column_name
            data_type: text
            description: The figure's column (показатель).
          - name: old_value
            data_type: text
            description: The figure before the build, as text (прежнее значение). Null if there was none.
          - name: new_value
            data_type: text
            description: The figure after the build, as text (новое значение). Null if there is none.
          - name: cause
            data_type: text
            description: The loads, edits, variables or release that may be behind it, with semicolons (причина).
          - name: invocation_id
            data_type: text
            description: dbt's id of the build (идентификатор запуска).
