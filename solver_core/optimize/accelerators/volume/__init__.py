"""A fast exact method for volume intervals: prices picked by a supplier's total quantity."""
