"""Turns cells, however they are spelled, into the stored form."""
