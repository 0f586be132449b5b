unit_tests:
  - name: margin_third_party_debts_follow_the_contract
    description: >
      Money is owed only to another legal entity, and securities only under a loan or a tripartite contract. A
      return takes one counterparty's debt to zero at most.
    model: int_margin__third_party_debts
    given:
      - input: ref('stg_moex__third_party_movements')
        format: csv
        rows: |
          client_id,asset_id,counterparty_id,counterparty_type,contract_type,movement_date,quantity,is_in_obligations
          A,RUB,loan,other_legal_entity,loan,2024-07-01,100,false
          A,RUB,loan,other_legal_entity,loan,2024-07-02,-150,false
          A,RUB,loan,other_legal_entity,loan,2024-07-03,40,false
          A,RUB,unconfirmed,other_legal_entity,unconfirmed,2024-07-01,10,false
          A,RUB,sale,other_legal_entity,other,2024-07-01,10,false
          A,RUB,friend,individual,loan,2024-07-01,10,false
          A,RUB,dealer,professional_participant,loan,2024-07-01,10,false
          A,SBER,friend,individual,loan,2024-07-01,5,false
          A,SBER,three,clearing_house,tripartite,2024-07-01,6,false
          A,SBER,unconfirmed,other_legal_entity,unconfirmed,2024-07-01,7,false
          A,SBER,counted,other_legal_entity,loan,2024-07-01,8,true
      - input: ref('int_moex__instruments')
        format: csv
        rows: |
          instrument_id,current_id,instrument_type
          SBER,SBER,share
      - {input: ref('int_moex__action_paths'), rows: []}
      - input: ref('int_moex__share_epochs')
        rows: []
    expect:
      format: csv
      rows: |
        asset_id,counterparty_id,movement_date,units_change
        RUB,loan,2024-07-01,100
        RUB,loan,2024-07-02,-100
        RUB,loan,2024-07-03,40
        RUB,unconfirmed,2024-07-01,10
        SBER,friend,2024-07-01,5
        SBER,three,2024-07-01,6

  - name: margin_third_party_debts_follow_conversions
    description: >
      1 A becomes 5 B, and 2 B become 3 C. Of A, 40 are owed, since the return of 150 was no credit. They are 200
      of B, of which 100 go back, and the rest are 150 of C. Lender Y has had too many of D back, which takes
      nothing from its loan of E.
    model: int_margin__third_party_debts
    given:
      - input: ref('stg_moex__third_party_movements')
        format: csv
        rows: |
          client_id,asset_id,counterparty_id,contract_type,movement_date,quantity,is_in_obligations
          K,A,Z,loan,2024-07-01,100,false
          K,A,Z,loan,2024-07-02,-150,false
          K,A,Z,loan,2024-07-03,40,false
          K,B,Z,loan,2024-07-04,-100,false
          K,E,Y,loan,2024-07-01,1000,false
          K,D,Y,loan,2024-07-01,100,false
          K,D,Y,loan,2024-07-02,-150,false
      - input: ref('int_moex__instruments')
        format: csv
        rows: |
          instrument_id,current_id,instrument_type
          A,A,share
          B,B,share
          D,D,share
          E,E,share
      - input: ref('int_moex__action_paths')
        format: csv
        rows: |
          origin_id,traded_from,traded_to,event_date,action,instrument_id,new_instrument_id,origin_units,units,new_units
          A,1900-01-01,2024-07-03,2024-07-04,conversion,A,B,1,1,5
          A,1900-01-01,2024-07-03,2024-07-08,conversion,B,C,2,10,15
          B,1900-01-01,2024-07-07,2024-07-08,conversion,B,C,2,2,3
          D,1900-01-01,2024-07-03,2024-07-04,conversion,D,E,1,1,5
      - {input: ref('int_moex__share_epochs'), rows: []}
    expect:
      format: csv
      rows: |
        asset_id,movement_date,units_change
        A,2024-07-01,100
        A,2024-07-02,-100
        A,2024-07-03,40
        A,2024-07-04,-40
        B,2024-07-04,100
        B,2024-07-08,-100
        C,2024-07-08,150
        D,2024-07-01,100
        D,2024-07-02,-100
        D,2024-07-04,0
        E,2024-07-01,1000
        E,2024-07-04,0
