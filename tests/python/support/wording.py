"""Finds every English phrase that a page or the Superset bundle can show."""

import ast

import jinja2

from moex_marts.reporting import BOARDS
from moex_marts.reporting.language import read_translated
from moex_marts.reporting.notices import NOTICES
from moex_marts.superset.dashboards import DASHBOARDS
from support.warehouse import PROJECT

SOURCE = PROJECT / "src" / "moex_marts"


def phrases():
    found = [text for board in BOARDS.values() for text in (board.title, board.inputs)]

    def note(text):
        found.append(text)
        return text

    boards = [path for path in sorted((PROJECT / "charts").glob("*.yml")) if path.stem != "meta"]
    for path in [*boards, DASHBOARDS, NOTICES]:
        read_translated(path, note)
    for path in sorted((SOURCE / "reporting" / "templates").glob("*.html")):
        template = jinja2.Environment().parse(path.read_text(encoding="utf-8"))
        for call in template.find_all(jinja2.nodes.Call):
            if getattr(call.node, "name", None) == "_":
                note(call.args[0].value)
    for path in [*sorted((SOURCE / "reporting").glob("*.py")), DASHBOARDS.with_suffix(".py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            is_wording = isinstance(node, ast.Call) and getattr(node.func, "id", None) == "_"
            if is_wording and isinstance(node.args[0], ast.Constant):
                note(node.args[0].value)
    return list(dict.fromkeys(" ".join(text.split()) for text in found))
