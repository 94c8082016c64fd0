"""The `procure` command."""
