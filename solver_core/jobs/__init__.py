"""Runs long work in a child process that can always be stopped."""
