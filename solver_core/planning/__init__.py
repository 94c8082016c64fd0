"""The most profitable production plan, and auctions that are scored by it."""
