# Shared by every board.
source: marts

variables:
  synthetic: {input: checkbox, default: false, visible: false}
  first_day: {input: date, label: From, visible: false}
  last_day: {input: date, label: To, visible: false}

  # A table reads any cell that looks like a number as a float, which would change 007, a 19-digit
  # id or the kopecks of a large sum. So ids and exact figures are made text in SQL, and end in an
  # invisible word joiner. `moex-marts report` takes it out of the finished page.
  as_text: {input: text, default: "\u2060", visible: false}
  as_money: {input: text, default: "FM999,999,999,999,999,999,990.0099999999999999\"\u2060\"", visible: false}

style:
  frame: {max_width: 1240}
  footer: {visible: false}
  timestamp: {format: "Made by moex-marts on %d.%m.%Y at %H:%M UTC"}
  fonts:
    heading: {case: none}
    body: {family: "'Inter Variable', Inter, sans-serif", size: 12, color: dbt-grays.muted}
  text:
    column: {max_number: 1, max_chars: 200}
  charts:
    title:
      font: {family: "'Inter Variable', Inter, sans-serif", size: 14, weight: 600}
    kpi:
      label: {font: {case: none}}
      value: {font: {size: 22, weight: 500, color: dbt-grays.ink}}
    callout:
      title: {font: {case: none}}
      message: {font: {size: 12}}
    table:
      symbol_mode: all
      # A page must print whole.
      pagination: {enabled: false}
      header: {font: {case: none}}
    axis:
      grid: {width: 0.6}
      title: {font: {case: none}}
