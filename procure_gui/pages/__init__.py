"""One package a page. Each declares `PAGE`, a PageSpec, and may have an `install(workbench)` hook."""
