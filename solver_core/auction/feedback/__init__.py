"""Where each bid stands, and what it would take to win."""
