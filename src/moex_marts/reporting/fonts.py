"""Cyrillic for the drawn boards.

dbt-charts lays text out in its whole fonts, but puts only their Latin part into a page. A browser's
own Cyrillic can be wider, and then runs into the next column.
"""

from base64 import b64encode
from functools import cache
from importlib.resources import files
from io import BytesIO

CYRILLIC = range(0x400, 0x460)
# A family's file, and its weights as dbt-charts declares them: only then do the two parts join.
FAMILIES = {
    "Inter Variable": ("InterVariable.ttf", "100 900"),
    "Source Serif 4": ("SourceSerif4Variable.ttf", "200 900"),
}


@cache
def cyrillic_style() -> str:
    from fontTools import subset, ttLib  # type: ignore[import-untyped]

    faces = []
    for family, (name, weights) in FAMILIES.items():
        whole = files("dbt_charts").joinpath("core", "render", "fonts", name).read_bytes()
        font, part = ttLib.TTFont(BytesIO(whole)), BytesIO()
        subsetter = subset.Subsetter(subset.Options(drop_tables=["GPOS", "GSUB", "GDEF", "DSIG"]))
        subsetter.populate(unicodes=CYRILLIC)
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(part)
        faces.append(
            f"@font-face {{ font-family: '{family}'; font-weight: {weights}; "
            f"unicode-range: U+{CYRILLIC[0]:X}-{CYRILLIC[-1]:X}; "
            f"src: url('data:font/woff;base64,{b64encode(part.getvalue()).decode()}') }}"
        )
    return f"<style>{' '.join(faces)}</style>"
