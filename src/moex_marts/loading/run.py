"""One load: every file, in one transaction."""

from collections.abc import Iterable
from pathlib import Path

from psycopg import sql

from moex_marts.database import Connection, Database
from moex_marts.errors import UserError
from moex_marts.input_contract import Table, input_table
from moex_marts.loading.containers.files import InputFile, find_files
from moex_marts.loading.copying import Copier, Progress
from moex_marts.loading.history import close_record, open_record
from moex_marts.loading.options import LoadOptions
from moex_marts.loading.parts import Part
from moex_marts.loading.problems import BadInput, Place, Problems
from moex_marts.loading.recognition import NotAnInput, recognise
from moex_marts.loading.reference import REFERENCE_TABLES, Reference
from moex_marts.loading.report import LoadReport, Outcome
from moex_marts.loading.schema import create_input_tables
from moex_marts.loading.snapshots import Snapshots
from moex_marts.loading.storing import store


def load_paths(
    database: Database,
    paths: Iterable[Path | str],
    options: LoadOptions | None = None,
    progress: Progress = lambda _: None,
) -> LoadReport:
    """Load files and folders, all or nothing. Takes the writer's lock itself.

    Raises LoadRefused, which lists what is wrong, if anything is.
    """
    options = options or LoadOptions()
    if options.table:
        input_table(options.table)
    problems = Problems()
    with database.as_only_writer(), database.connect() as connection:
        report, files = _recognise_all(map(Path, paths), options, problems, progress)
        with connection.transaction(force_rollback=options.dry_run):
            create_input_tables(connection)
            open_record(connection, report)
            _store_all(connection, report, options, problems, progress)
            close_record(connection, report, {file.path: file.sha256() for file in files})
        if not options.dry_run:
            _vacuum(connection, report, progress)
    return report


def _store_all(
    connection: Connection,
    report: LoadReport,
    options: LoadOptions,
    problems: Problems,
    progress: Progress,
) -> None:
    tables = report.by_table()
    snapshots = Snapshots(connection, tables, replace=options.replace)
    for table in sorted(tables, key=_storing_order):
        copier = Copier(connection, Reference(connection), problems, progress)
        store(copier, table, tables[table], snapshots, dry_run=options.dry_run)
    problems.refuse_if_any()
    snapshots.settle()
    if options.replace and not any(map(snapshots.replaces, tables)):
        report.notes.append(
            "--replace did nothing: it is for balances, obligations and open_orders"
        )


def _storing_order(table: Table) -> int:
    return (*REFERENCE_TABLES, table.name).index(table.name)


def _recognise_all(
    paths: Iterable[Path], options: LoadOptions, problems: Problems, progress: Progress
) -> tuple[LoadReport, list[InputFile]]:
    found, passed_over = find_files(paths)
    if not found:
        raise UserError("There are no data files to load.")
    report = LoadReport(notes=[f"{path}: passed over, not a data file" for path in passed_over])
    files = []
    for path in found:
        progress(f"{path}: opening")
        try:
            files.append(InputFile(path, options.encoding))
            findings = recognise(files[-1], options)
        except BadInput as fault:
            findings = [(Place(str(path)), fault)]
        except OSError as error:
            findings = [(Place(str(path)), BadInput(f"cannot be read: {error.strerror}"))]
        for finding in findings:
            if isinstance(finding, Part):
                report.outcomes.append(Outcome(path, finding))
            elif isinstance(finding[1], NotAnInput):
                report.notes.append(f"{finding[0].name}: left out, {finding[1].cause}")
            else:
                problems.add(*finding)
    return report, files


def _vacuum(connection: Connection, report: LoadReport, progress: Progress) -> None:
    """Builds need statistics and index-only scans. VACUUM passes over pages that did not change."""
    for table in report.changed_tables():
        progress(f"{table.name}: updating statistics")
        statement = "vacuum (analyze, skip_locked, truncate false) {}"
        connection.execute(sql.SQL(statement).format(table.identifier))
