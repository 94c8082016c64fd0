"""The exact mixed-integer model in PuLP, one module a bid term."""
