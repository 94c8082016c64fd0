"""Earlier awards and the log of changes to bids."""

from procure_gui import messages
from procure_gui.workbench import Workbench
from solver_core.files.atomic import write_atomically
from solver_core.project.changes import changes_frame
from solver_core.reports.csv_files import report_csv
from solver_core.reports.file_names import safe_file_name


def install(workbench: Workbench) -> None:
    def show_history() -> None:
        from procure_gui.history_dialog import HistoryDialog

        workbench.finish_typing()
        HistoryDialog(workbench, lambda: export_change_log(workbench)).open()

    workbench.window.menus["Event"].addSeparator()
    workbench.add_action("Event", "&History of awards and bids…", show_history, icon="mdi6.history")
    workbench.add_action("Event", "Export the change &log…", lambda: export_change_log(workbench))
    workbench.window.menus["Event"].addSeparator()


def export_change_log(workbench: Workbench) -> None:
    workbench.finish_typing()
    suggested = workbench.files.folder / f"{safe_file_name(workbench.files.name)} change log.csv"
    path = messages.choose_target(workbench.window, "Export the change log", suggested, "CSV file (*.csv)")
    if path is None:
        return
    log, comma = workbench.document.log, workbench.preferences["decimal_comma"]
    try:
        workbench.wait_for(
            "Writing the change log…",
            lambda: write_atomically({path: report_csv(changes_frame(log.changes()), comma)}),
        )
    except OSError as error:
        messages.explain_failure(workbench.window, "The change log was not written.", error)
    else:
        workbench.say(f"The change log is in {path}")
