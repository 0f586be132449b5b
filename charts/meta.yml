# Shared by every board. Boards are written in English, and `moex-marts report --lang` translates their
# titles, labels and texts, and whatever their SQL has between $$ quotes.
source: marts

variables:
  first_day: {input: date, label: From, visible: false}
  last_day: {input: date, label: To, visible: false}

  # A table reads any cell that looks like a number as a float, which would change 007, a 19-digit
  # id or the kopecks of a large sum. So ids and exact figures are made text in SQL, and end in an
  # invisible word joiner. `moex-marts report` takes it out of the finished page.
  as_text: {input: text, default: "\u2060", visible: false}

  # to_char always writes 1,234.5. `translate` then puts these in place of the comma and the point.
  separators: {input: text, default: ",.", visible: false}
  # The names of the data checks in the page's language: check|name|check|name.
  check_names: {input: text, default: "", visible: false}

style:
  frame: {max_width: 1240}
  footer: {visible: false}
  # Its clock is always UTC. `moex-marts report` adds a line in Moscow time.
  timestamp: {visible: false}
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
