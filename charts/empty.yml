title: "{{ board }}: nothing to show yet{{ ' (synthetic data)' if synthetic }}"

variables:
  board: {input: text, default: This board, visible: false}
  reason: {input: text, default: Its marts have no rows., visible: false}
  inputs: {input: text, default: trades, visible: false}

rows:
  - text: |
      {{ reason }}

      **It needs these inputs:** {{ inputs }}.

      1. `moex-marts load FOLDER` loads your files.
      2. `moex-marts build` builds the marts.
      3. `moex-marts report` makes this page again.

      If they are loaded and built, `moex_private.data_quality_issues` says what is wrong with them.
