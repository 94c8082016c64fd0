"""The tables of an event, their checks, and the immutable Event made from them."""
