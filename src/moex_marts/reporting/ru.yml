# The Russian of every page and of the Superset bundle. A test holds this list to their phrases.
locale: ru-RU
separators: "\u00a0,"

phrases:
  # Shared by several pages
  '%s (synthetic data)': '%s (синтетические данные)'
  Made by moex-marts on %s, Moscow time: Сформировано в moex-marts %s, время московское
  'Confidential: client data.': 'Конфиденциально: данные клиентов.'
  '**Confidential: client data.**': '**Конфиденциально: данные клиентов.**'
  '%s of %s': '%s из %s'
  unknown: неизвестно
  no price: нет цены
  charts from %s: графики с %s
  Last day: Последний день
  Price date: Дата цены
  Quantity: Количество
  Currency: Валюта
  Instrument: Инструмент
  Warnings about the data: Замечания к данным
  Check: Замечание

  # The notices at the top
  The last build failed, so the figures may be those of an earlier build.:
    Последний расчёт завершился с ошибкой, поэтому показатели могут относиться к одному из прежних.
  A build is running, so some figures may be newer than others.:
    Идёт расчёт, поэтому одни показатели могут быть новее других.
  'The data is behind: %s ends on %s, and the last trading day is %s.':
    'Данные отстают: таблица %s заканчивается %s, а последний торговый день — %s.'
  'The inputs have errors: see moex_private.data_quality_issues.':
    'Во входных данных есть ошибки: см. moex_private.data_quality_issues.'

  # Net volume
  Net volume: Нетто-объём
  Net volume by client group: Нетто-объём по группам клиентов
  ? Net volume (агрегированный нетто-объём) is what a group of clients bought minus what it sold. Clients are grouped
    by their average daily orders and volume.
  : Агрегированный нетто-объём — это покупки группы клиентов за вычетом её продаж. Клиенты делятся на группы по
    среднему дневному числу заявок и объёму сделок.
  Product: Продукт
  in shares: в акциях
  in contracts: в контрактах
  in dollars: в долларах
  in units, not lots: в штуках
  withheld: не публикуется
  Withheld: Не публикуется
  published: публикуется
  Publication: Публикация
  '%s clients on the last day': 'за день; клиентов: %s'
  BASE_H, many orders: BASE_H, много заявок
  BASE_I, large volume: BASE_I, большой объём
  BASE_R, the rest: BASE_R, остальные
  Trading days withheld: Дней без публикации
  Running total: Накопленный итог
  Running total over the published days: Накопленный итог за опубликованные дни
  Each group has its own scale. A withheld day is a gap, and is missing from the sums after it:
    У каждой группы своя шкала. День без публикации показан разрывом и в итог не входит
  Close price: Цена закрытия
  As quoted; for futures, of the nearest contract: В единицах котировки; для фьючерсов — ближайший контракт
  Net volume of each day: Нетто-объём по дням
  Net volume of each of the last 120 days: Нетто-объём по дням за последние 120 дней
  Net volume on the last day: Нетто-объём за последний день
  Bought minus sold, in shares, dollars or contracts.: Покупки за вычетом продаж, в акциях, долларах или контрактах.
  Each group has its own scale. A red dot is a withheld day, not a zero:
    У каждой группы своя шкала. Красная точка — день без публикации, а не ноль
  Each group has its own scale. A withheld day has no bars, and is not a zero.:
    У каждой группы своя шкала. У дня без публикации нет столбцов, и это не ноль.
  No day is published: Нет ни одного опубликованного дня
  ? A day is published only when each of the three groups has enough clients, and `BASE_H` needs `orders` or
    `order_counts`. `moex-marts analyse why_withheld` gives the cause for each day.
  : День публикуется, только если в каждой из трёх групп достаточно клиентов, а для `BASE_H` нужны `orders` или
    `order_counts`. Причину за каждый день покажет `moex-marts analyse why_withheld`.
  Withheld days: Дни без публикации
  Nothing is published for a day when a group had too few clients, or nobody traded:
    Данные за день не публикуются, если в одной из групп слишком мало клиентов или не было сделок
  Dates: Даты
  Number of trading days: Число торговых дней

  # The People's Portfolio
  People's Portfolio: Народный портфель
  People's Portfolio, roubles: Народный портфель, руб.
  ? The People's Portfolio (Народный портфель) is the equities that resident individuals have bought on the exchange
    and not sold, valued at the close.
  : Народный портфель — это долевые ценные бумаги, которые физические лица — резиденты купили на бирже и не продали,
    по ценам закрытия.
  Value, roubles: Стоимость, руб.
  Securities held: Бумаг в портфеле
  Days with no known value: Дней без оценки
  A day on which any holding has no price or currency rate is a gap:
    День, когда хотя бы у одной бумаги нет цены или курса валюты, показан разрывом
  The top ten on the last day: Первая десятка на последний день
  The ten add up to 100%, as the exchange publishes them: Десять долей дают в сумме 100%, как в публикациях биржи
  The same ten in the whole portfolio: Те же бумаги во всём портфеле
  Holders are persons, however many accounts each has: Владельцы — это лица, сколько бы счетов у них ни было
  Place: Место
  Security: Бумага
  Share: Доля
  Share of the ten: Доля в десятке
  Holders: Владельцев
  Place last month: Место месяцем ранее
  There is no total and no top ten until these have a value: Пока эти бумаги не оценены, нет ни итога, ни первой десятки
  There is no top ten while any holding has no value.: Пока хотя бы одна бумага не оценена, первой десятки нет.
  Lacks: Чего не хватает
  a close price: цены закрытия
  a cbr rate for %s: курса Банка России для %s
  Valued at an earlier day's close: Оценены по цене закрытия более раннего дня
  These securities have no close on the last day: У этих бумаг нет цены закрытия за последний день

  # The risk desk
  Risk desk: Контроль рисков
  Margin accounts: Маржинальные счета
  Snapshot: Дата расчёта
  '%s accounts; rules of %s': 'счетов: %s; правила %s г.'
  Rules: Правила
  normal: нормальный
  restriction: ограничение
  demand: требование
  closing: закрытие
  Closing (закрытие): Закрытие
  Demand (требование): Требование
  Restriction (ограничение): Ограничение
  Normal (нормальный): Нормальный
  Unknown (not valued): Без оценки
  Some accounts could not be valued, and are not known to be safe:
    'Часть счетов не удалось оценить: считать их благополучными нельзя'
  A price or currency rate is missing. `moex_private.data_quality_issues` names it.:
    Не хватает цены или курса валюты. Подробности — в `moex_private.data_quality_issues`.
  '%s account(s) not in breach had a snapshot in the 30 days before, but none on this day. They are in no count above.':
    'Счетов без нарушений с данными за предыдущие 30 дней, но не за этот день: %s. В числа выше они не входят.'
  '%s on an older snapshot': 'по прежним данным: %s'
  snapshot of %s: данные на %s
  Only %s of %s accounts are listed. %s has them all.: 'Показаны не все счета: %s из %s. Полный список — в %s.'
  Open breaches: Неустранённые нарушения
  Accounts below their initial margin, the most urgent first.:
    Счета со стоимостью портфеля ниже начальной маржи, самые срочные — первыми.
  Account: Счёт
  Accounts: Счетов
  Status: Статус
  In breach since: Начало нарушения
  Close out by: Закрыть не позднее
  Deadline: Срок
  overdue: просрочен
  missed earlier: был пропущен ранее
  not known: нет данных
  the usual calendar is assumed: по обычному календарю биржи
  Demand, roubles: Требование, руб.
  Doubts about the data: Сомнения в данных
  What to close: Что закрывать
  In this order, for each account in closing. Money is in roubles:
    В этом порядке, по каждому счёту в статусе «закрытие». Суммы в рублях
  Trade: Операция
  sell: продать
  buy: купить
  nothing can be closed: закрыть нечего
  Asset: Актив
  Lots: Лотов
  Units: Штук
  Price of a unit: Цена за штуку
  Account's shortfall: Недостаток по счёту
  Left after its trades: Он же после сделок
  Accounts whose figures are in doubt: Счета с сомнительными показателями
  Check the data before you rely on the status: Проверьте данные, прежде чем полагаться на статус
  Portfolio value: Стоимость портфеля
  Initial margin: Начальная маржа
  Minimum margin: Минимальная маржа
  Above minimum: НПР2
  Sufficiency: УДС
  Prices older than the snapshot: Цены старше даты расчёта
  Every other price is of the snapshot's own day: Все остальные цены — за день расчёта
  Every price is of the snapshot's own day.: Все цены — за день расчёта.
  Age, days: Давность, дней
  Nearest to closing: Ближе всего к закрытию
  Twelve accounts at most, in roubles. Sufficiency (УДС) is 1 at the initial margin and 0 at the minimum:
    Не более двенадцати счетов, суммы в рублях. УДС равен 1 на уровне начальной маржи и 0 на уровне минимальной
  Largest shares of the risk: Наибольшие доли риска
  '%s short': '%s шорт'
  Accounts by status: Счета по статусам
  Those that have a snapshot, on each of the last ten snapshot days: Счета с данными за день, последние десять дат расчёта
  Those that have a snapshot, on each of the last 30 days.: Счета с данными за день, последние 30 дней.
  ? The last snapshot day, and older snapshots of accounts in breach, in roubles. Those not valued come first, then
    those nearest to closing.
  : На последнюю дату расчёта, а счета с нарушениями — и по более ранним данным; в рублях. Сначала счета без оценки,
    затем ближайшие к закрытию.
  What drives the margin of those nearest to closing: Из чего складывается маржа счетов, близких к закрытию
  Value × initial rate in roubles, before offsets within a set; the ten largest:
    Стоимость × начальная ставка риска, руб., до зачёта внутри множества; десять крупнейших

  # Results
  Results: Финансовые результаты
  ? '**Confidential: client data.** The result (финансовый результат) is what was realised plus the change in what is
    unrealised, first in first out and without fees. Income, such as dividends and coupons, is not a part of it.'
  : '**Конфиденциально: данные клиентов.** Финансовый результат — это полученная прибыль (убыток) и изменение
    нереализованной, по методу FIFO и без комиссий. Выплаты, например дивиденды и купоны, в него не входят.'
  All accounts: Все счета
  "%s open position(s), %s at an earlier day's price": 'открытых позиций: %s, по цене более раннего дня: %s'
  period from %s: период с %s
  over the period: за период
  on the last day: на последний день
  Result, roubles: Результат, руб.
  Income: Выплаты
  Income, roubles: Выплаты, руб.
  Long, roubles: Длинные позиции, руб.
  Short, roubles: Короткие позиции, руб.
  Change in unrealised: Изменение нереализованной
  There is no position, trade or income in this period.: За этот период нет ни позиций, ни сделок, ни выплат.
  These results are unknown, and so is every total that has one:
    Эти результаты неизвестны, как и все итоги, в которые они входят
  A price, a cost or a currency rate is missing. They are in no list of gains or losses; 25 at most are shown:
    Нет цены, стоимости приобретения или курса валюты. В списки прибылей и убытков они не входят; показано не более 25
  Name: Название
  First unknown day: Первый день без результата
  The period's result in each currency: Результат за период по валютам
  Roubles are at the Bank of Russia's rate of each day: В рубли пересчитано по курсу Банка России на каждый день
  Result since the period began, roubles: Результат с начала периода, руб.
  A line ends at its first unknown day: Линия обрывается в первый день с неизвестным результатом
  Result of each day, roubles: Результат по дням, руб.
  A red dot is an unknown result, not a zero: Красная точка — неизвестный результат, а не ноль
  Largest gains: Наибольшие прибыли
  Largest losses: Наибольшие убытки
  Accounts that gained most: Счета с наибольшей прибылью
  Accounts that lost most: Счета с наибольшим убытком
  Of those whose result is known: Из тех, чей результат известен
  Largest positions on the last day: Крупнейшие позиции на последний день
  By long and short value together. A future's value is zero:
    По суммарной стоимости длинных и коротких позиций. Стоимость фьючерса равна нулю
  Net units: Нетто-позиция, шт.

  # A review
  Review: Проверка
  Reviews: Проверки
  Financial result of a review: Расчёт финансового результата агента рынка
  Agent: Агент рынка
  client: клиент
  person, all accounts: лицо, все счета
  member, all accounts: участник торгов, все счета
  Period: Период
  From: Начало периода
  To: Конец периода
  Report date: Дата отчёта
  Destabilisation, Moscow time: Дестабилизация, время московское
  prices of the 30 minutes after it: цены за 30 минут после неё
  prices of the 30 minutes before it: цены за 30 минут до неё
  Methodology: Методика
  Basis: Что учтено
  ? Trades on anonymous boards in all sessions, without fees, matched first in first out. A position held before the
    period is not counted.
  : Сделки в основном (анонимном) режиме торгов во всех сессиях, без комиссий и иных отчислений, по методу FIFO.
    Позиция, открытая до начала периода, не учитывается.
  Result: Финансовый результат
  ? 'The sum of the instruments'' results below, for each currency. A profit is positive, except in the methodology''s
    sign: it prints purchases minus sales.'
  : 'Сумма приведённых ниже результатов по инструментам, отдельно по каждой валюте. Прибыль положительна везде, кроме
    графы «Со знаком по Методике»: в Методике из покупок вычитаются продажи.'
  A profit is positive. Each result is in its own currency.: Прибыль положительна. Каждый результат — в своей валюте.
  Realised: Полученная прибыль (убыток)
  Unrealised: Нереализованная прибыль (убыток)
  Total: Итого
  In the methodology's sign: Со знаком по Методике
  About: К чему относится
  The check's message: Сообщение программы
  None names this review or its instruments.: Замечаний к этой проверке и её инструментам нет.
  One about an instrument may concern other dates or accounts.:
    Замечание к инструменту может относиться к другим датам или счетам.
  By instrument: По финансовым инструментам
  ? Quantities are units, not lots. An expiry or a conversion counts as a purchase or a sale. Each result is rounded
    once, so realised and unrealised can differ from the total by 0.01.
  : Количество указано в штуках. Исполнение, погашение и конвертация учтены как покупка или продажа. Каждый результат
    округляется один раз, поэтому сумма двух частей может отличаться от итога на 0,01.
  Formula: Формула
  Bought: Куплено
  Sold: Продано
  Open: Не закрыто
  Valuation price: Расчётная цена
  Valuation source: Источник расчётной цены
  current price: текущая цена
  close price: цена закрытия
  last trade's price: цена последней сделки
  last bid: последняя заявка на покупку
  last ask: последняя заявка на продажу
  current price near the destabilisation: текущая цена в окрестности дестабилизации
  middle of a candle near the destabilisation: средняя цена свечи в окрестности дестабилизации
  Formulas used: Применённые формулы
  Position: Позиция
  As the methodology prints it: Запись в Методике
  Its paragraph on: Абзац Методики
  closed: закрытая
  long, partly closed: длинная, частично закрытая
  long, not closed: длинная, не закрытая
  short, not closed: короткая, не закрытая
  short, partly closed: короткая, частично закрытая
  purchases − sales: покупки − продажи
  purchases − (sales + open quantity × valuation price): покупки − (продажи + незакрытое количество × расчётная цена)
  purchases − open quantity × valuation price: покупки − незакрытое количество × расчётная цена
  open quantity × valuation price − sales: незакрытое количество × расчётная цена − продажи
  (purchases + open quantity × valuation price) − sales: (покупки + незакрытое количество × расчётная цена) − продажи
  positions closed in the period; footnotes 2 and 3: о позициях, закрытых в период; сноски 2 и 3
  positions partly closed in the period; footnote 4: о частично закрытых позициях; сноска 4
  positions not closed in the period; footnote 4: о позициях, не закрытых в период; сноска 4
  a negative portfolio; footnote 4: об отрицательном портфеле; сноска 4
  more sold than bought; footnote 4: о превышении продаж над покупками; сноска 4
  ? 'By footnote 4, the valuation price is the first that exists of these, on the last trading day before the report
    date: the current price, the close, the last trade''s price, the last bid (for a short, ask). Where a
    destabilisation is given, a price within 30 minutes of it comes first.'
  : 'Согласно сноске 4 расчётной служит первая из имеющихся цен последнего торгового дня перед датой отчёта: текущая
    цена, цена закрытия, цена последней сделки, цена последней заявки на покупку (для короткой позиции — на продажу).
    Если указан момент дестабилизации, приоритет имеет цена в пределах 30 минут от него.'
  Lots, first in first out: Партии по методу FIFO
  ? Result = price difference × quantity × the value of a price unit. An open lot closes at the valuation price.
    Quantities and prices are restated for splits up to the period's last day. Only a figure marked ≈ is rounded.
  : Результат = разница цен × количество × стоимость единицы цены. Незакрытая партия оценена по расчётной цене.
    Количества и цены пересчитаны с учётом дроблений по последний день периода. Округлены только числа со знаком ≈.
  ? A bond's prices are clean, in percent of the face value of their own day; face value repaid between them counts at
    par, and a change of an indexed one is not a repayment. An arrow shows that change in the value of a price unit.
  : Цены облигаций указаны без НКД, в процентах от номинала на свою дату; погашенная между ними часть учтена по
    номиналу, а изменение индексируемого номинала погашением не считается.
    Стрелка показывает, как при этом изменилась стоимость единицы цены.
  No.: №
  long: длинная
  short: короткая
  Opened on: Дата открытия
  Closed on: Дата закрытия
  still open: не закрыта
  By trade or event: Сделка или событие
  expiry: исполнение или погашение
  conversion in: получено при конвертации
  conversion out: списано при конвертации
  expiry after the period: исполнение или погашение после периода
  the new security, after a conversion: новая бумага после конвертации
  At price: По цене
  Value of a price unit: Стоимость единицы цены
  'Every lot is listed above: %s in all.': 'Приведены все партии, всего: %s.'
  This page does not list every lot.: Здесь приведены не все партии.
  It has the first %s of %s lots, and the results cover them all.:
    'Показано первых партий: %s из %s. Результаты рассчитаны по всем.'
  For the whole list, run moex-marts report with --review and without --most-lots.:
    Полный список даёт команда moex-marts report с --review и без --most-lots.

  # The index
  Dashboards: Сводка
  Page: Страница
  No client, trade or price on these pages is real.: Все клиенты, сделки и цены на этих страницах вымышлены.
  Close-out overdue: Закрытие просрочено
  Closing: Закрытие
  Demand: Требование
  Not valued: Без оценки
  In doubt: С сомнениями
  At an earlier day's close: По цене более раннего дня
  Result; a profit is positive: Результат; прибыль положительна
  For all dates. Each is a row of moex_private.data_quality_issues.:
    За все даты. Каждое замечание — строка в moex_private.data_quality_issues.
  Input to correct: Входная таблица
  Rows: Строк
  One of them: Одна из них
  'Error:': 'Ошибка:'
  There are none.: Замечаний нет.
  '%s is left out: this user may not read its marts.':
    'Раздел «%s» пропущен: у пользователя нет доступа к его витринам.'
  Only the latest %s of %s reviews have a page. Ask for another with --review.:
    'Страницы есть только у последних проверок: %s из %s. Другую можно запросить через --review.'
  '%s other page(s) in the folder are from earlier runs.': 'В папке остались страницы от прежних запусков: %s.'

  # An empty board
  '%s (empty)': '%s (нет данных)'
  Nothing to show yet: Пока нет данных
  '%s: nothing to show yet': '%s: пока нет данных'
  Its marts have no rows.: В витринах нет строк.
  Its marts have no rows for these dates.: В витринах нет строк за эти даты.
  Its marts are not built, or its family is switched off.: Витрины не построены, или этот расчёт отключён.
  'It needs these inputs:': 'Нужны входные таблицы:'
  clients, instruments, trades, orders or order_counts, and prices:
    clients, instruments, trades, orders или order_counts, а также prices
  clients (resident individuals), trades (in equities), instruments, prices, and fx_rates for foreign currencies:
    clients (физические лица — резиденты), trades (с долевыми бумагами), instruments, prices, а для иностранных валют
    — fx_rates
  clients, instruments, trades, prices, and fx_rates for foreign currencies:
    clients, instruments, trades, prices, а для иностранных валют — fx_rates
  reviews, clients, instruments, trades, and prices: reviews, clients, instruments, trades и prices
  balances, clients, instruments, prices, and broker_rates or clearing_rates:
    balances, clients, instruments, prices, а также broker_rates или clearing_rates
  An earlier release built its marts. Run moex-marts build.:
    Витрины построены прежней версией программы. Выполните moex-marts build.
  loads your files.: загружает ваши файлы.
  builds the marts.: строит витрины.
  makes this page again.: формирует эту страницу заново.
  If they are loaded and built, moex_private.data_quality_issues says what is wrong with them.:
    Если данные загружены и витрины построены, причину покажет moex_private.data_quality_issues.

  # Superset
  Net volume and the People's Portfolio: Нетто-объём и Народный портфель
  Risk desk and reviews (confidential): Контроль рисков и проверки (конфиденциально)
  Each table has its first 10,000 rows.: В каждой таблице показаны первые 10 000 строк.
  State of the data: Состояние данных
  Now: Сейчас
  No build has failed, and no input is behind the others.: Сбоев расчёта нет, и ни одна входная таблица не отстаёт от других.
  Built on %s, Moscow time.: Рассчитано %s, время московское.
  Results (confidential): Финансовые результаты (конфиденциально)
  ? The result is what was realised plus the change in what is unrealised, first in first out and without fees. Income
    is not a part of it. N/A is an unknown figure, not a zero.
  : Финансовый результат — это полученная прибыль (убыток) и изменение нереализованной, по методу FIFO и без комиссий.
    Выплаты в него не входят. N/A — неизвестная величина, а не ноль.
  The book's result in the last 30 days: Результат по всем счетам за последние 30 дней
  The book's result since the period began, roubles: Результат по всем счетам с начала периода, руб.
  The same for the chosen account: То же по выбранному счёту
  Largest gains and losses: Наибольшие прибыли и убытки
  The ten of each in the last 30 days, after any that are unknown.:
    По десять за последние 30 дней. Перед ними — инструменты с неизвестным результатом.
  Severity: Серьёзность
  error: ошибка
  warning: предупреждение

# A check that is not here is shown by its name.
checks:
  accrued_interest_out_of_scale: НКД несоразмерен номиналу
  broker_rate_below_formula: ставка брокера ниже расчётной
  calendar_ends_early: календарь кончается раньше данных
  category_not_allowed: категория риска недопустима
  close_jumps: скачок цены закрытия, возможно дробление
  conversion_price_ignored: цена конвертации не использована
  conversion_ratio_far: коэффициент конвертации далёк от соотношения цен
  cost_unknown: расходы не удалось рассчитать
  date_in_future: дата в далёком будущем
  day_without_trades: торговый день без сделок
  debt_vanished: пропала строка с долгом
  empty_review: в проверке нет сделок
  expiry_price_far: цена исполнения далека от цены закрытия
  face_rises_and_falls: номинал и растёт, и снижается
  future_without_rate: фьючерс без ставки риска
  future_without_underlying: у фьючерса не указан базовый актив
  futures_left_out: фьючерсы не учтены
  futures_vanished: пропала позиция по фьючерсу
  fx_rate_far_from_official: курс далёк от официального
  held_after_end: позиция после исполнения или конвертации
  holding_jumps: остаток изменился без сделок
  input_behind: данные отстают от последнего торгового дня
  input_emptied: входная таблица опустела
  margin_rules_replaced: правила уже заменены новыми
  missing_accrued_interest: нет НКД
  missing_candle: нет свечи в окрестности дестабилизации
  missing_conversion_rate: нет курса для пересчёта сделок
  missing_correlation: нет корреляции
  missing_expiry: не загружено исполнение или погашение
  missing_fx_rate: нет курса валюты
  missing_price: нет цены
  missing_price_unit_value: нет номинала или стоимости пункта
  night_without_snapshot: нет остатков за ночь с долгом
  no_balances: есть обязательства, но нет остатков
  no_orders: не загружены заявки
  obligations_vanished: пропали обязательства
  opening_short_closes_lots: входящая короткая позиция закрыла длинную
  order_without_snapshot: заявка по счёту без остатков
  orders_missing: за часть дней нет заявок
  outside_margin_rules: актив вне правил расчёта маржи
  price_far_from_trades: цена закрытия далека от цен сделок
  prices_disagree: цены одного дня расходятся
  risk_level_not_allowed: уровень риска не разрешён
  session_before_split: сессия выходного дня перед дроблением
  short_without_rate: короткая позиция без ставки риска
  snapshot_day_without_prices: нет цен за дату расчёта
  snapshot_missing: нет данных по счёту с долгом
  split_unconfirmed: остаток не изменился после дробления
  stale_cbr_rate: устаревший курс Банка России
  stale_close: устаревшая цена закрытия
  stale_conversion_rate: сделки пересчитаны по устаревшему курсу
  stale_fx_rate: устаревший курс валюты
  stale_portfolio_rate: бумага оценена по устаревшему курсу
  stale_price: устаревшая цена
  stale_valuation: устаревшая расчётная цена
  trades_left_out: не учтены сделки других режимов
  transfer_cost_far: стоимость приобретения далека от рыночной
  transfer_exceeds_position: выведено больше, чем было на счёте
  unknown_client_group: группа клиента не определена
  unknown_cost: неизвестна стоимость приобретения
  unlisted_holiday_session: торги в день, которого нет в календаре
  used_after_conversion: операции с бумагой после конвертации
  worth_jumps: скачок стоимости единицы актива
  zero_rate: нулевая ставка риска
