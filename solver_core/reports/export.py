"""Writes all the reports of one result to a folder, and clears away what an earlier export left there."""

import csv
from collections.abc import Collection, Mapping
from pathlib import Path, PurePosixPath

import pandas as pd

from solver_core.award.result import Result
from solver_core.event.model import Event
from solver_core.event.problems import InputError
from solver_core.files.atomic import write_atomically
from solver_core.files.formula_guard import unguard
from solver_core.reports.award_frames import AWARD_REPORTS, Frames, award_frames, report_frame
from solver_core.reports.csv_files import is_event_table, report_csv, report_file_name
from solver_core.reports.file_names import distinct_file_names
from solver_core.reports.fingerprint import fingerprint

SUMMARY, WORKBOOK, PDF = "summary.csv", "award_report.xlsx", "award_summary.pdf"
SHEETS_FOLDER, EARLIER_FOLDER = "supplier_sheets", "earlier"
_LISTED = "file"  # the summary's rows of this name list the further files, for the reader and the next export
_ALWAYS_OURS = (*(f"{name}.csv" for name in AWARD_REPORTS), WORKBOOK, PDF)


def export_reports(
    event: Event,
    result: Result | None,
    folder: Path,
    extra_frames: Mapping[str, pd.DataFrame] | None = None,
    *,
    decimal_comma: bool = False,
    workbook: bool = False,
    supplier_sheets: bool = False,
    pdf: bytes | None = None,
    notices: Collection[str] = (),
    source: Path | None = None,
) -> list[Path]:
    """`source` is the event's own file, which is never touched. `notices` go into the summary."""
    frames: Frames = award_frames(event, result) if result else {"summary": report_frame("figure value", ())}
    frames["summary"] = _with_rows(frames["summary"], "notice", notices)
    frames |= {
        report_file_name(name): frame for name, frame in (extra_frames or {}).items() if name not in frames
    }
    files = {f"{name}.csv": report_csv(frame, decimal_comma) for name, frame in frames.items()}
    if workbook:
        files[WORKBOOK] = _workbook(event, frames)
    if pdf:
        files[PDF] = pdf
    if supplier_sheets and result and result.award:
        from solver_core.reports.supplier_sheets import supplier_sheet

        names = distinct_file_names(winner.supplier for winner in result.award.suppliers)
        for supplier, name in names.items():
            files[f"{SHEETS_FOLDER}/{name}.xlsx"] = supplier_sheet(event, result.award, supplier)
    further = [name for name in files if name.removesuffix(".csv") not in ("summary", *AWARD_REPORTS)]
    files[SUMMARY] = report_csv(_with_rows(frames["summary"], _LISTED, further), decimal_comma)
    contents = {folder / name: data for name, data in files.items()}
    stale = [path for path in _earlier_files(folder) if path not in contents and not _is_input(path, source)]
    _check_writable([*contents, *stale], source)
    # Stale files go first: on a disk that ignores letter case, one of them may bear a new file's name.
    for path in stale:
        target = folder / EARLIER_FOLDER / path.relative_to(folder)
        target.parent.mkdir(parents=True, exist_ok=True)
        path.replace(target)
    try:
        write_atomically(contents)
    except OSError:
        for path in stale:
            (folder / EARLIER_FOLDER / path.relative_to(folder)).replace(path)
        raise
    return list(contents)


def _with_rows(summary: pd.DataFrame, figure: str, values: Collection[str]) -> pd.DataFrame:
    return report_frame(
        "figure value", [*summary.to_numpy().tolist(), *((figure, value) for value in values)]
    )


def _workbook(event: Event, frames: Frames) -> bytes:
    from solver_core.reports.workbook import report_workbook

    summary = _with_rows(frames["summary"], "fingerprint", [fingerprint(event)])
    return report_workbook(
        frames | {"summary": summary}, event.settings.name or "Award", event.settings.currency
    )


def _earlier_files(folder: Path) -> list[Path]:
    names = list(_ALWAYS_OURS)
    if (folder / SUMMARY).is_file():
        for line in (folder / SUMMARY).read_text("utf-8-sig", errors="replace").split("\n"):
            if line.startswith((f"{_LISTED},", f"{_LISTED};")) and len(line) < 500:
                names.append(unguard(next(csv.reader([line], delimiter=line[len(_LISTED)]))[1]))
    return [
        folder / name for name in dict.fromkeys(names) if _is_report_name(name) and (folder / name).is_file()
    ]


def _is_report_name(name: str) -> bool:
    """The summary may have been edited, so only names that an export could have written are trusted."""
    path = PurePosixPath(name)
    places = ((".", ".csv"), (SHEETS_FOLDER, ".xlsx"))
    return name in _ALWAYS_OURS or ((str(path.parent), path.suffix) in places and not {"\\", ":"} & set(name))


def _is_input(path: Path, source: Path | None) -> bool:
    same_file = source is not None and path.exists() and source.exists() and path.samefile(source)
    return same_file or is_event_table(path.resolve())


def _check_writable(paths: list[Path], source: Path | None) -> None:
    """Finds a file that is open in Excel before any is replaced, so that old and new are never mixed."""
    for path in paths:
        if _is_input(path, source):
            raise InputError(
                f"{path} is part of the event, and a report would replace it. Choose another folder."
            )
        if path.exists():
            try:
                path.open("r+b").close()
            except OSError as error:
                raise InputError(
                    f"{path} cannot be replaced: {error.strerror}. Close it in Excel, or choose another "
                    "folder."
                ) from error
