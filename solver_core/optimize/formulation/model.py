"""A PuLP problem under construction, and its translation to arrays."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import numpy as np
import pulp

from solver_core.optimize.engines.program import Floats, Program

_MOST_COUNTED = 100_000  # more packs or trucks than this are treated like a quantity

Variable = Any  # pulp.LpVariable
Expression = Any  # pulp.LpAffineExpression, a variable or a number


def weighted_sum(terms: Iterable[tuple[Variable, float]]) -> Expression:
    """Far faster than adding up products with PuLP's operators."""
    weights: dict[Variable, float] = {}
    for variable, weight in terms:
        weights[variable] = weights.get(variable, 0.0) + weight
    return pulp.LpAffineExpression(weights)


def plain_sum(variables: Iterable[Variable]) -> Expression:
    return weighted_sum((variable, 1.0) for variable in variables)


def column_of(variable: Variable) -> int:
    return int(variable.name[1:])


class Model:
    def __init__(self) -> None:
        self.problem = pulp.LpProblem("award", pulp.LpMinimize)
        self.costs: list[Expression] = []
        self._variables: list[Variable] = []
        self._steps: list[float] = []
        self.column_items: list[str | None] = []  # None for a column that concerns many items
        self._item: str | None = None

    @contextmanager
    def about(self, item: str | None) -> Iterator[None]:
        """Variables made inside belong to this item, so that a search can free or fix them together."""
        self._item = item
        yield
        self._item = None

    def amount(self, most: float | Decimal) -> Variable:
        return self._variable(most, pulp.LpContinuous, 0.0)

    def quantity(self, most: float | Decimal, step: Decimal) -> Variable:
        """Continuous at first: the search forces it into whole steps only if it does not come out so."""
        return self._variable(most, pulp.LpContinuous, float(step))

    def count(self, most: float | Decimal) -> Variable:
        return (
            self.quantity(most, Decimal(1))
            if most > _MOST_COUNTED
            else self._variable(most, pulp.LpInteger, 0.0)
        )

    def switch(self) -> Variable:
        return self.count(1)

    def require(self, constraint: pulp.LpConstraint) -> None:
        self.problem.addConstraint(constraint)

    def require_between(self, quantity: Variable, least: float, most: float, switch: Variable) -> None:
        """Or zero, with the switch off. The commonest rows, so they skip PuLP's slow operators."""
        for limit, sense in ((least, pulp.LpConstraintGE), (most, pulp.LpConstraintLE)):
            self.require(
                pulp.LpConstraint(pulp.LpAffineExpression([(quantity, 1.0), (switch, -limit)]), sense)
            )

    def _variable(self, most: float | Decimal, category: str, step: float) -> Variable:
        # Named by index: PuLP would confuse "a b" with "a-b".
        variable = self.problem.add_variable(
            f"v{len(self._variables)}", 0, None if most == math.inf else float(most), category
        )
        self._variables.append(variable)
        self._steps.append(step)
        self.column_items.append(self._item)
        return variable

    def variable_at(self, column: int) -> Variable:
        return self._variables[column]

    def steps(self) -> Floats:
        """Each column's step if it is a quantity, else zero."""
        return np.array(self._steps, dtype=float)

    def coefficients(self, expression: Expression) -> Floats:
        dense = np.zeros(len(self._variables))
        for variable, weight in pulp.lpSum([expression]).items():
            dense[column_of(variable)] = weight
        return dense

    def to_program(self) -> Program:
        self.problem.setObjective(pulp.lpSum(self.costs))
        constraints = self.problem.constraints()
        column = {id(variable): position for position, variable in enumerate(self._variables)}
        sides = np.array([-constraint.constant for constraint in constraints], dtype=float)
        senses = np.array([constraint.sense for constraint in constraints])
        rows = np.repeat(np.arange(len(constraints)), [len(constraint.expr) for constraint in constraints])
        columns = np.array(
            [column[id(variable)] for constraint in constraints for variable in constraint.expr],
            dtype=np.intp,
        )
        values = np.array(
            [weight for constraint in constraints for weight in constraint.expr.values()], dtype=float
        )
        used = values != 0
        return Program(
            cost=self.coefficients(self.problem.objective),
            lower=np.array([variable.lowBound for variable in self._variables], dtype=float),
            upper=np.array(
                [math.inf if v.upBound is None else v.upBound for v in self._variables], dtype=float
            ),
            integer=np.array([variable.cat == pulp.LpInteger for variable in self._variables], dtype=bool),
            rows=rows[used],
            columns=columns[used],
            values=values[used],
            row_lower=np.where(senses == pulp.LpConstraintLE, -math.inf, sides),
            row_upper=np.where(senses == pulp.LpConstraintGE, math.inf, sides),
        )
