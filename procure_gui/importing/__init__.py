"""The import window, and the templates that bidders fill in."""
