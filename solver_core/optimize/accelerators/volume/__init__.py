"""Lagrangian branch and bound for volume intervals: prices picked by a supplier's total quantity.

translate.py, supplier_limits.py    from an event to the model, and back to an allocation
market.py                           the model
relaxation.py                       its Lagrangian relaxation
ascent.py                           the dual ascent, with variable fixing
tree.py, search.py                  the nodes, rounding and branching
programs.py                         the LP for chosen intervals, and the core problem
params.py                           the tuning numbers
"""
