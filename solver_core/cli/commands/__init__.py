"""One module a command. Each has `register(commands)`, and imports its heavy parts only when it runs."""
