"""Finds the files of a load, and opens each as bytes or text, unpacking gzip on the way."""

import gzip
import hashlib
import io
import os
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from moex_marts.errors import UserError
from moex_marts.loading import limits
from moex_marts.loading.containers.downloads import without_superseded
from moex_marts.loading.containers.encoding import marked_encoding, unmarked_encoding
from moex_marts.loading.problems import BadInput

BLOCK_BYTES = 1 << 20
BLOCK_CHARACTERS = 1 << 17
_PADDING = "\ufeff \t\n"
_HIDDEN = re.compile(r"\.|~\$|__MACOSX$|Thumbs\.db$|desktop\.ini$")
_NOT_DATA = re.compile(
    r"^readme\b|\.(md|rst|pdf|docx?|png|jpe?g|py|ipynb|sql|sh|log|ya?ml|md5|sha256)$", re.IGNORECASE
)


def find_files(paths: Iterable[Path]) -> tuple[list[Path], list[Path]]:
    """The files to read, and the folders' documents and scripts, which are passed over."""
    chosen: dict[Path, Path] = {}
    passed_over = []
    for path in paths:
        if not path.exists():
            raise UserError(f"There is no file or folder {path}.")
        for file in _walk(path) if path.is_dir() else [path]:
            if file != path and _NOT_DATA.search(file.name):
                passed_over.append(file)
            else:
                chosen.setdefault(Path(os.path.realpath(file)), file)
    return without_superseded(list(chosen.values())), passed_over


def _walk(folder: Path, above: frozenset[Path] = frozenset()) -> Iterator[Path]:
    if (real := folder.resolve()) not in above:
        for path in sorted(folder.iterdir()):
            if not _HIDDEN.match(path.name):
                yield from _walk(path, above | {real}) if path.is_dir() else [path]


class InputFile:
    def __init__(self, path: Path, code_page: str | None = None) -> None:
        if not path.is_file():
            raise BadInput("not a regular file; save a pipe's output to a file first")
        self.path = path
        self._code_page = code_page
        self._state = self._current_state()
        with path.open("rb") as stream:
            self._is_packed = stream.read(2) == b"\x1f\x8b"

    @property
    def stem(self) -> str:
        return Path(re.sub(r"(?i)\.gz(ip)?$", "", self.path.name)).stem

    def sha256(self) -> str:
        """The checksum of the file as it was read."""
        with self.path.open("rb") as stream:
            digest = hashlib.file_digest(stream, "sha256").hexdigest()
        if self._current_state() != self._state:
            raise UserError(f"Nothing was loaded: {self.path} changed while it was being read.")
        return digest

    def head(self) -> bytes:
        with self.open_bytes() as stream:
            return stream.read(4096)

    @cached_property
    def encoding(self) -> str:
        """A declared encoding is ignored: saved copies keep it after they are converted."""
        return marked_encoding(self.head()) or unmarked_encoding(
            self._byte_blocks(), self._code_page
        )

    @contextmanager
    def open_bytes(self) -> Iterator[io.BufferedReader | gzip.GzipFile]:
        try:
            with gzip.GzipFile(self.path) if self._is_packed else self.path.open("rb") as stream:
                yield stream
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise BadInput(f"the gzip file is damaged or cut short: {error}") from None

    def text_blocks(self) -> Iterator[tuple[int, str]]:
        """Runs of whole lines, each with the number of its first. Every line ends with \\n."""
        line, empty = 1, 0
        with self._open_text() as stream:
            while block := stream.read(BLOCK_CHARACTERS):
                block += stream.readline(limits.LINE_CHARACTERS + 1)
                last_line = block.rfind("\n", 0, -1) + 1
                if len(block) - last_line > limits.LINE_CHARACTERS + 1:
                    cause = f"the line is longer than {limits.LINE_CHARACTERS:,} characters"
                    raise BadInput(cause, line + block.count("\n", 0, last_line))
                self._check_size(stream.buffer)
                self._check_decoded(block, line)
                empty = _count_empty(block, empty)
                yield line, block if block.endswith("\n") else block + "\n"
                line += block.count("\n")

    def text_chunks(self) -> Iterator[str]:
        """The text in pieces, for a format that may have it all on one line."""
        line = 1
        with self._open_text() as stream:
            chunk = stream.read(BLOCK_CHARACTERS).lstrip(_PADDING)
            while chunk:
                self._check_size(stream.buffer)
                self._check_decoded(chunk, line)
                yield chunk
                line += chunk.count("\n")
                chunk = stream.read(BLOCK_CHARACTERS)

    def lines(self) -> Iterator[tuple[int, str]]:
        for first, block in self.text_blocks():
            yield from enumerate(block.split("\n")[:-1], first)

    def opening_text(self) -> str:
        with self._open_text() as stream:
            return stream.read(BLOCK_CHARACTERS).lstrip(_PADDING)

    def document(self) -> str:
        """The whole text, for a format that is parsed in memory."""
        with self._open_text() as stream:
            text = stream.read(limits.DOCUMENT_BYTES + 1)
        if len(text) > limits.DOCUMENT_BYTES:
            megabytes = limits.DOCUMENT_BYTES // limits.MB
            raise BadInput(f"a JSON file may have at most {megabytes} MB; use CSV")
        self._check_decoded(text, 1)
        return text.lstrip(_PADDING)

    @contextmanager
    def _open_text(self) -> Iterator[io.TextIOWrapper]:
        encoding = self.encoding
        try:
            with self.open_bytes() as stream:
                yield io.TextIOWrapper(stream, encoding, errors="surrogateescape")
        except UnicodeError:
            raise BadInput(f"the file is not valid {encoding}; it may be cut short") from None

    def _check_decoded(self, text: str, first_line: int) -> None:
        if not text.isascii() and (found := re.search("[\udc80-\udcff]", text)):
            raise BadInput(
                f"a byte here is not {self.encoding.removesuffix('-sig')}, as the rest of the "
                "file is; save the file in one encoding",
                first_line + text.count("\n", 0, found.start()),
            )

    def _byte_blocks(self) -> Iterator[bytes]:
        empty = 0
        with self.open_bytes() as stream:
            while block := stream.read(BLOCK_BYTES):
                self._check_size(stream)
                empty = _count_empty(block.decode("latin-1"), empty)
                yield block

    def _check_size(self, stream: object) -> None:
        if isinstance(stream, gzip.GzipFile):
            packed_so_far = os.lseek(stream.fileno(), 0, os.SEEK_CUR)
            check_unpacked_size(stream.tell(), packed_so_far, limits.UNPACKED_BYTES)

    def _current_state(self) -> tuple[int, int]:
        status = self.path.stat()
        return status.st_size, status.st_mtime_ns


def _count_empty(block: str, so_far: int) -> int:
    """Counts only in blocks that open with mostly empty lines, which costs other files nothing."""
    sample = block[:4096]
    if 2 * len(sample.strip(' \t\r\n,;|"')) < len(sample) or 4 * sample.count("\n") > len(sample):
        so_far += len(re.findall('(?m)^[ \t\r,;|"]*+\n', block))
    if so_far > limits.EMPTY_LINES:
        raise BadInput(f"the file has more empty lines than the limit of {limits.EMPTY_LINES:,}")
    return so_far


def check_unpacked_size(size: int, packed_size: int, limit: int) -> None:
    if size > limit:
        raise BadInput(f"the file unpacks to more than the limit of {limit // limits.MB:,} MB")
    if size > max(limits.PACKING_RATIO_FROM_BYTES, packed_size * limits.PACKING_RATIO):
        raise BadInput(
            f"the file unpacks to more than the limit of {limits.PACKING_RATIO} times its size"
        )
