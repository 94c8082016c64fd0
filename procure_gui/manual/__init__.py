"""Shows the manual that comes with Procure, with no need of a network."""
