"""The sheets on which bids travel to the bidders and back."""
