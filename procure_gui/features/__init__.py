"""Parts of the window that are not pages. Each module has an `install(workbench)` hook."""
