"""The Bank of Russia's rates: its daily and dynamic XML, and its site's table of one currency."""

import re
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree  # type: ignore[import-untyped]

from moex_marts.input_contract import input_table
from moex_marts.loading.containers.files import InputFile
from moex_marts.loading.containers.grid import Cells, Grid
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.parts import EXCHANGE, Part, Row
from moex_marts.loading.problems import BadInput, Place, quoted
from moex_marts.loading.readers.records import Record, Records
from moex_marts.loading.values.words import read_currency

NAMES = ["data", "curs", "nominal", "cdx"]
COLUMNS = ["rate_date", "currency", "source", "rate", "nominal"]
# The dynamic form names a currency only by the Bank's id.
_IDS = """
    R01010 AUD R01020A AZN R01035 GBP R01060 AMD R01090B BYN R01100 BGN R01115 BRL R01135 HUF
    R01200 HKD R01215 DKK R01235 USD R01239 EUR R01270 INR R01335 KZT R01350 CAD R01370 KGS
    R01375 CNY R01500 MDL R01535 NOK R01565 PLN R01585F RON R01589 XDR R01625 SGD R01670 TJS
    R01700J TRY R01710A TMT R01717 UZS R01720 UAH R01760 CZK R01770 SEK R01775 CHF R01810 ZAR
    R01815 KRW R01820 JPY
"""
CURRENCIES = dict(re.findall(r"(\w+) (\w+)", _IDS))
ALWAYS_PER_UNIT = ("USD", "EUR", "GBP", "CHF")


def read_xml(file: InputFile, options: LoadOptions) -> list[Part]:
    root = _root(file)
    if not len(root):
        if message := " ".join((root.text or "").split()):
            raise BadInput(f"the Bank of Russia replied with an error: {quoted(message)}")
        raise BadInput("the Bank of Russia's reply has no rates; check the dates and the currency")
    header = ["Date", "CharCode", "Id", "Value", "Nominal"]
    place = Place(str(file.path), "row")
    grid = Grid(place, file.stem, header, None, lambda _: _xml_rows(file))
    return _parts(grid, options, "Bank of Russia XML", _given_currency(options))


def read(grid: Grid, options: LoadOptions) -> list[Part]:
    if not grid.has("data", "curs"):
        return []
    named = set(re.findall("[A-Z]+", grid.file_stem.upper())) & set(CURRENCIES.values())
    currency = named.pop() if len(named) == 1 else _given_currency(options)
    if currency is None:
        raise BadInput("give the currency with --instrument, or name the file after it: usd.csv")
    if not grid.has("nominal") and currency.upper() not in ALWAYS_PER_UNIT:
        raise BadInput(f"{currency} is not always quoted per unit: the file needs a nominal column")
    return _parts(grid, options, "Bank of Russia table", currency)


def _given_currency(options: LoadOptions) -> str | None:
    """The option may be meant for a file of candles in the same folder."""
    return options.instrument if re.fullmatch("[A-Za-z]{3}", options.instrument or "") else None


def _root(file: InputFile) -> Element:
    # The text is decoded already, so the declaration's encoding no longer holds.
    text = re.sub(r"^<\?xml[^>]*\?>", "", file.document())
    if re.match(r"\s*<(!doctype )?html", text, re.IGNORECASE):
        raise BadInput("this is a web page, not data; the download may have failed")
    try:
        root: Element = ElementTree.fromstring(text, forbid_dtd=True)
    except DefusedXmlException:
        raise BadInput("XML with a DOCTYPE or entities is refused") from None
    except ParseError as error:
        raise BadInput(f"the XML is damaged or cut short: {error}") from None
    if root.tag == "document":
        raise BadInput("the exchange's XML is not read; download the same address as .csv or .json")
    if root.tag != "ValCurs":
        raise BadInput(f"the XML opens with <{root.tag}>, not the Bank of Russia's <ValCurs>")
    return root


def _xml_rows(file: InputFile) -> Iterator[Cells]:
    root = _root(file)
    for number, node in enumerate(root, 1):
        day = node.get("Date", root.get("Date", ""))
        code, value, nominal = (node.findtext(tag, "") for tag in ("CharCode", "Value", "Nominal"))
        yield number, [day, code, node.get("Id", root.get("ID", "")), value, nominal]


def _parts(grid: Grid, options: LoadOptions, name: str, currency: str | None) -> list[Part]:
    records = Records(grid, options, ungrouped=True)
    rate = partial(_rate, currency, grid.has("nominal"))
    return [
        Part(grid.place, name, input_table("fx_rates"), COLUMNS, lambda _: records.convert(rate))
    ]


def _rate(given_currency: str | None, has_nominal: bool, record: Record) -> Row:
    currency = (
        record.optional(read_currency, "CharCode")
        or CURRENCIES.get(record.text("Id"))
        or given_currency
    )
    if currency is None:
        raise record.fault("an unknown currency; give its ISO code with --instrument", "Id")
    nominal = record.number("Nominal") if has_nominal else 1
    day, rate = record.day("Date", "data"), record.number("Value", "curs")
    return Row(record.line, [day, currency.upper(), "cbr", rate, nominal], EXCHANGE)
