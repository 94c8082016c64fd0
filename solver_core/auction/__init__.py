"""Rounds of bidding, and the feedback that tells bidders where they stand."""
