"""Sizes past which a file is refused. Each is far above real use."""

MB = 1024 * 1024

LINE_CHARACTERS = 1_000_000
COLUMNS = 1_000
ID_CHARACTERS = 200
TITLE_ROWS = 100
# Twice the rows of a sheet, all of which a spreadsheet may save.
EMPTY_LINES = 2_100_000
XML_DEPTH = 100
UNPACKED_BYTES = 100 * 1024 * MB
# Tables pack 5 to 30 times. The ratio refuses a bomb long before its size would.
PACKING_RATIO = 300
PACKING_RATIO_FROM_BYTES = 32 * MB
# JSON is parsed in memory. The exchange's largest replies are about 3 MB.
DOCUMENT_BYTES = 32 * MB
WORKBOOK_BYTES = 2048 * MB
WORKBOOK_PART_BYTES = 128 * MB
