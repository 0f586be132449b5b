"""Reads a rendered page as a browser would, and sets up what a page must report."""

from contextlib import contextmanager
from html.parser import HTMLParser
from itertools import pairwise


@contextmanager
def failed_build(warehouse):
    """The record that a failed build leaves, for the length of a block."""
    with warehouse.connect() as connection:
        connection.execute(
            "insert into moex_work.build_log (variables, project, succeeded, ended_at) "
            "values ('{}', 'failed', false, now())"
        )
    try:
        yield
    finally:
        with warehouse.connect() as connection:
            connection.execute("delete from moex_work.build_log where project = 'failed'")


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.html = path.read_text(encoding="utf-8")
        self.elements, self.texts, self._open = [], [], []
        self.feed(self.html)

    @property
    def text(self):
        return " ".join(" ".join(self.texts).split())

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        if tag in ("script", "style", "text"):
            self._open.append(tag)
            self.texts.append("")

    def handle_endtag(self, tag):
        if self._open and self._open[-1] == tag:
            self._open.pop()

    def handle_data(self, data):
        if not self._open:
            self.texts.append(data.strip())
        elif self._open[-1] == "text":
            self.texts[-1] += data

    def bars(self):
        """The label of each bar that is drawn."""
        return [a["aria-label"] for _, a in self.elements if a.get("data-dct-role") == "bar"]

    def lines(self):
        """The path of each line that is drawn, without the white halo under it."""
        return [
            path["d"]
            for (_, group), (_, path) in pairwise(self.elements)
            if "mark-line" in group.get("class", "") and path.get("stroke", "#ffffff") != "#ffffff"
        ]

    def has_row(self, *cells):
        texts = [text for text in self.texts if text]
        return any(tuple(texts[i : i + len(cells)]) == cells for i in range(len(texts)))
