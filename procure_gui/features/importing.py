"""Importing bids from the menu, the clipboard or a drop, and writing templates."""

from procure_gui.importing.flow import Importer
from procure_gui.importing.templates import save_bid_sheets, save_blank_event
from procure_gui.workbench import Workbench


def install(workbench: Workbench) -> None:
    importer, add = Importer(workbench), workbench.add_action
    importing = add(
        "File", "&Import bids…", importer.choose_files, "Ctrl+I", "mdi6.tray-arrow-down", toolbar=True
    )
    importing.setObjectName("import_bids")
    importing.setPriority(importing.Priority.LowPriority)
    add("File", "Import from the clip&board…", importer.paste, "Ctrl+Shift+I").setObjectName(
        "import_clipboard"
    )
    add("File", "Blank &template…", lambda: save_blank_event(workbench)).setObjectName("blank_template")
    add("File", "Bid s&heets to send out…", lambda: save_bid_sheets(workbench)).setObjectName("bid_sheets")
    workbench.window.menus["File"].addSeparator()
    workbench.add_drop_handler(90, importer.take_files)
