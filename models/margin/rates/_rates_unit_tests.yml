unit_tests:
  - name: margin_rates_come_from_the_broker_or_the_larger_house
    description: >
      X has the broker's row at level 3 only. An eight-day rate converts by a square root, so house B gives
      0.2 and 0.3; house A's long rate of 0.36 is larger. Level 3 bars a long, so level 1 does too.
      Y is not on the broker's list. Z has level 5 only, whose long rate is above D2 and below D1.
    model: int_margin__rates
    overrides:
      vars: {margin_rules: 2014, margin_broker_list_decides: true}
    given:
      - input: ref('int_margin__assets')
        format: csv
        rows: |
          as_of_date,asset_id
          2024-07-01,X
          2024-07-01,Y
          2024-07-01,Z
      - input: ref('margin_risk_levels')
        format: csv
        rows: |
          risk_category,risk_level
          knur,0
          knur,1
          kour,1
          kour,3
          kour,5
          kour,8
      - input: ref('stg_moex__broker_rates')
        rows: [{effective_date: 2024-06-01}]
      - input: ref('int_margin__rate_history')
        format: csv
        rows: |
          effective_date,asset_id,source_id,is_brokers,rate_long,rate_short,horizon_days
          2024-06-01,X,house A,false,0.9,0.9,2
          2024-07-01,X,house A,false,0.36,0.1,2
          2024-07-02,X,house A,false,0.9,0.9,2
          2024-06-01,X,house B,false,0.36,0.69,8
          2024-06-01,X,level 3,true,1,0,
          2024-06-01,X,level 0,true,0.5,0.5,
          2024-06-01,Y,house A,false,0.1,0.1,2
          2024-06-01,Z,house A,false,0.36,0.1,2
          2024-06-01,Z,level 5,true,0.5,,
    expect:
      format: csv
      rows: |
        asset_id,risk_level,rate_source,rate_long,rate_short
        X,0,level_0,,
        X,1,higher_level,,0.69
        X,3,broker,,0
        X,5,clearing,0.36,0.3
        X,8,clearing,0.36,0.69
        Y,0,level_0,,
        Y,1,not_listed,,
        Y,3,not_listed,,
        Y,5,not_listed,,
        Y,8,not_listed,,
        Z,0,level_0,,
        Z,1,higher_level,0.5904,
        Z,3,higher_level,0.5,
        Z,5,broker,0.5,
        Z,8,clearing,0.36,0.1

  - name: margin_sets_need_30_days_above_one_half
    description: >
      Days 1 to 30 precede the snapshot. Each case has its usual correlation, and another on one day; a null
      there means no row. Both limits are strict. Of two indices the higher mean wins, then the first id.
    model: int_margin__sets
    given:
      - input: ref('int_margin__days')
        format: csv
        rows: |
          as_of_date
          2024-02-01
      - input: ref('int_moex__calendar')
        format: sql
        rows: |
          select date '2024-01-01' + (10 * tens.n + ones.n) as trade_date, 10 * tens.n + ones.n as day_number
          from (values (0), (1), (2), (3)) as tens (n)
          cross join (values (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)) as ones (n)
      - input: ref('margin_thresholds')
        format: csv
        rows: |
          set_days,set_each_correlation,set_peak_correlation
          30,0.5,0.7
      - input: ref('int_moex__renames')
        rows: []
      - input: ref('stg_moex__correlations')
        format: sql
        rows: |
          select
            date '2024-01-01' + (10 * tens.n + ones.n) as trade_date, instrument_id, index_id,
            case when 10 * tens.n + ones.n = odd_day then odd else usual end as correlation
          from (values (0), (1), (2), (3)) as tens (n)
          cross join (values (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)) as ones (n)
          cross join (values
            ('JUST_IN', 'I', 0.5001, 1, 0.7001), ('ONE_DAY_AT_HALF', 'I', 0.8, 30, 0.5),
            ('PEAK_AT_LIMIT', 'I', 0.6, 9, 0.7), ('ONLY_29_DAYS', 'I', 0.8, 1, null),
            ('LOW_BEFORE', 'I', 0.8, 0, 0.1), ('LOW_ON_THE_DAY', 'I', 0.8, 31, 0.1),
            ('PEAK_BEFORE', 'I', 0.6, 0, 0.9), ('MEAN', 'I', 0.6, 9, 0.99), ('MEAN', 'J', 0.75, 9, 0.75),
            ('TIE', 'J', 0.8, 9, 0.8), ('TIE', 'I', 0.8, 9, 0.8)
          ) as cases (instrument_id, index_id, usual, odd_day, odd)
          where odd is not null or 10 * tens.n + ones.n != odd_day
    expect:
      format: csv
      rows: |
        instrument_id,index_id,broken_index_id
        JUST_IN,I,
        LOW_BEFORE,I,
        LOW_ON_THE_DAY,I,
        MEAN,J,
        TIE,I,
        ONLY_29_DAYS,,I
