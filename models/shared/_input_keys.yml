models:
  - name: int_moex__input_keys
    description: >
      One row for each input, day, and account, instrument or board that has rows in it on that day,
      with their fingerprint. Two of the three ids are null.
    data_tests:
      - unique_key:
          arguments:
            columns: [input_model, input_date, "coalesce('c' || client_id, 'i' || instrument_id, 'b' || board_id)"]
