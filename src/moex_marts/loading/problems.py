"""What is wrong with the files, gathered so that the user sees many faults at once."""

from dataclasses import dataclass

from moex_marts.errors import UserError
from moex_marts.output.text_tables import printable

SHOWN = 20
VALUE_CHARACTERS = 60
WAY_OUT = (
    "to load a table of any layout, name ours with --table and match the columns with "
    "--map OURS=THEIRS or --set OURS=VALUE"
)


class BadValue(Exception):
    """A cell cannot be read. The message is the cause."""


class BadInput(Exception):
    """A row or a whole file cannot be read. Whoever catches it knows which file."""

    def __init__(
        self, cause: str, line: int | None = None, column: str = "", value: str | None = None
    ) -> None:
        super().__init__(cause)
        self.cause, self.line, self.column, self.value = cause, line, column, value


class NotAnInput(BadInput):
    """A grid that is nobody's. Beside grids that are, it is left out with a note."""


@dataclass(frozen=True)
class Place:
    """A file, or a sheet or block of one. JSON and XML have rows where text has lines."""

    name: str
    unit: str = "line"

    def at(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, {self.unit} {line}"


class LoadRefused(UserError):
    def __init__(self, problems: list[str]) -> None:
        self.problems = problems
        count = f"{len(problems)} problem{'s' * (len(problems) > 1)}"
        heading = f"The first {count}" if len(problems) == SHOWN else count
        super().__init__("\n  ".join([f"Nothing was loaded. {heading}:", *problems]))


class Problems:
    def __init__(self) -> None:
        # A dict, because a file that is read twice shows each fault twice.
        self._messages: dict[str, None] = {}

    def __bool__(self) -> bool:
        return bool(self._messages)

    def add(self, place: Place, fault: BadInput) -> None:
        where = place.at(fault.line)
        if fault.column:
            where += f", column {fault.column}"
        if fault.value is not None:
            where += f", value {quoted(fault.value)}"
        self._messages[printable(f"{where}: {fault.cause}")] = None
        if len(self._messages) >= SHOWN:
            self.refuse_if_any()

    def refuse_if_any(self) -> None:
        if self._messages:
            raise LoadRefused(list(self._messages))


def quoted(value: object) -> str:
    text = str(value)
    return f"'{text[:VALUE_CHARACTERS]}{'…' * (len(text) > VALUE_CHARACTERS)}'"
