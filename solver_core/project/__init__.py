"""Opens and saves an event in any of its containers."""
