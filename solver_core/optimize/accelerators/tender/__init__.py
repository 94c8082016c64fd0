"""The search for large tenders: a coarse model picks winners and gives the bound, the exact one the award."""
