"""One supplier's part of the relaxation, written in rates per time unit.

A choice that is paid for per order (a tier, a route, a truck) has a switch and a `pace`: the order frequency
if it is on, else zero. Products of a switch and the frequency are thus exact up to the top frequency.

A plan that orders faster still maps to the top frequency with `hurried` on. Its orders then cost no more
than they did, and it is excused from its stock and from every upper limit on the size of an order.
No plan needs more of a line than the most that can be used or that its least order brings.
"""

import math
from itertools import pairwise
from typing import NamedTuple

from solver_core.planning.model.draft import Purchase
from solver_core.planning.model.linear import Linear
from solver_core.planning.model.market import Carriage, Line, Market, Tier, Vendor
from solver_core.planning.model.mesh import VendorMesh

_NOTHING = 1e-9
_WAITS = (0.5, 1, 2, 4)  # times between orders, as multiples of the usual one


class _Choice(NamedTuple):
    switch: int
    pace: int


class _Way(NamedTuple):
    carriage: Carriage
    choice: _Choice
    trucks: list[tuple[int, float]]  # trucks per time unit, as terms
    bits: list[_Choice]
    uncounted: int | None  # the part of them that may be fractional


class VendorModel:
    def __init__(self, linear: Linear, market: Market, vendor: Vendor, mesh: VendorMesh) -> None:
        self._linear, self._market, self._vendor, self._mesh = linear, market, vendor, mesh
        self.flows: dict[Line, int] = {}
        self.usable: dict[Line, int] = {}  # the part of each flow that can go into products
        self._most_usable: dict[Line, float] = {}
        self.markups: list[tuple[int, float]] = []
        self._most: dict[Line, float] = {}
        self.tiers: dict[Tier, _Choice] = {}
        self._whole = self._choice(vendor.order_cost, mesh.top_frequency, vendor.fixed_cost)
        self._hurried = self._define_hurry()
        for group in vendor.groups:
            self._at_most_one([self._define_tier(tier) for tier in group], self._whole)
        linear.at_most([(self._whole.switch, 1), *((tier.switch, -1) for tier in self.tiers.values())])
        for limit in vendor.capacities:
            linear.at_most(
                [
                    *((self.flows[line], 1.0) for line in vendor.lines if line in limit.lines),
                    (self._whole.switch, -limit.most),
                ]
            )
        self._ways = self._define_freight()
        self._define_holding()

    def purchase(self, values: list[float]) -> Purchase | None:
        def share(tier: Tier) -> float:
            return sum(values[self.flows[line]] / self._most[line] for line in tier.lines if self._most[line])

        tiers = tuple(
            tier for group in self._vendor.groups if share(tier := max(group, key=share)) > _NOTHING
        )
        if not tiers:
            return None
        frequency = values[self._whole.pace]
        flows = {line: values[self.flows[line]] for tier in tiers for line in tier.lines}
        way = max(self._ways, key=lambda way: values[way.choice.switch], default=None)
        if way is None:
            return Purchase(self._vendor, tiers, None, 0, frequency, flows)
        return Purchase(
            self._vendor, tiers, way.carriage, math.ceil(self._trucks(way, values) - 1e-4), frequency, flows
        )

    def widen(self, values: list[float]) -> bool:
        if self._hurried is not None and values[self._hurried] > 0.5:
            return self._mesh.allow_faster()
        return any(
            self._mesh.count_trucks_to(self._trucks(way, values))
            for way in self._ways
            if way.uncounted is not None and values[way.uncounted] > 1e-6 * self._mesh.usual_frequency
        )

    def _trucks(self, way: _Way, values: list[float]) -> float:
        pace = max(values[way.choice.pace], 1e-3 * self._mesh.usual_frequency)
        counted = sum(2**place for place, bit in enumerate(way.bits) if values[bit.switch] > 1 - 1e-6)
        return max(counted, sum(values[column] * count for column, count in way.trucks) / pace)

    def _choice(self, per_order: float, top: float, once: float = 0.0) -> _Choice:
        choice = _Choice(
            self._linear.switch(once), self._linear.column(self._mesh.usual_frequency, per_order)
        )
        self._linear.at_most([(choice.pace, 1), (choice.switch, -top)])
        return choice

    def _at_most_one(self, parts: list[_Choice], whole: _Choice) -> None:
        """The part that is on has the pace of the whole."""
        idle = [(whole.pace, 1.0), *((part.pace, -1.0) for part in parts)]
        off = [(whole.switch, 1.0), *((part.switch, -1.0) for part in parts)]
        self._linear.at_least(idle)
        self._linear.at_most([*idle, *((column, -self._mesh.top_frequency * sign) for column, sign in off)])

    def _define_hurry(self) -> int | None:
        if self._mesh.top_frequency >= self._mesh.enough_frequency:
            return None
        hurried = self._linear.switch()
        self._linear.at_least([(self._whole.pace, 1), (hurried, -self._mesh.top_frequency)])
        return hurried

    def _excused(self, amount: float) -> list[tuple[int, float]]:
        return [] if self._hurried is None else [(self._hurried, -amount)]

    def _define_tier(self, tier: Tier) -> _Choice:
        linear, vendor = self._linear, self._vendor
        fastest = [vendor.capacity_of(line) / float(line.low) for line in tier.lines if line.low]
        top = min([self._mesh.top_frequency, *fastest])
        self.tiers[tier] = choice = self._choice(tier.lump_sum, top)
        self.markups.append((choice.pace, tier.lump_markup))
        for line in tier.lines:
            low, use, capacity = float(line.low), self._market.most_use[line.item], vendor.capacity_of(line)
            self._most[line] = most = 0.0 if line.high == 0 else min(max(use, low * top), capacity)
            usual = min(max(use, low * self._mesh.usual_frequency), capacity)
            self.flows[line] = flow = linear.column(usual, line.price)
            self.markups.append((flow, line.markup))
            linear.at_most([(flow, 1), (choice.switch, -most)])
            self.usable[line], self._most_usable[line] = flow, min(most, use)
            if use < most:
                self.usable[line] = usable = linear.column(use)
                linear.at_most([(usable, 1), (flow, -1)])
                linear.at_most([(usable, 1), (choice.switch, -use)])
            if low:
                linear.at_least([(flow, 1), (choice.pace, -low)])
            if line.high:
                high = float(line.high)
                excuse = self._excused(most) if high * self._mesh.top_frequency < most else []
                linear.at_most([(flow, 1), (choice.pace, -high), *excuse])
        return choice

    def _greatest(self, measure: str) -> float:
        """The most that a line's `weight` or `holding`, times its flow, can add up to."""
        return sum(
            max(sum(getattr(line, measure) * self._most[line] for line in tier.lines) for tier in group)
            for group in self._vendor.groups
        )

    def _define_freight(self) -> list[_Way]:
        if not self._vendor.carriages:
            return []
        linear, most = self._linear, self._greatest("weight")
        needed = {line.item: line.weight * self._market.most_use[line.item] for line in self.flows}
        usual = min(sum(needed.values()), most) or most
        loads = [linear.column(usual, carriage.per_load) for carriage in self._vendor.carriages]
        linear.equal([*((flow, line.weight) for line, flow in self.flows.items()), *((c, -1) for c in loads)])
        ways = [
            self._define_way(*pair, usual, most) for pair in zip(self._vendor.carriages, loads, strict=True)
        ]
        linear.equal([(self._whole.switch, -1), *((way.choice.switch, 1) for way in ways)])
        linear.equal([(self._whole.pace, -1), *((way.choice.pace, 1) for way in ways)])
        return ways

    def _define_way(self, carriage: Carriage, load: int, usual_load: float, most_load: float) -> _Way:
        """The trucks of an order are counted in binary. With every bit on, more may be added freely."""
        linear, top, size = self._linear, self._mesh.top_frequency, carriage.truck_size
        choice = self._choice(0.0, top)
        linear.at_most([(load, 1), (choice.switch, -most_load)])
        counts = [2.0**bit for bit in range(self._mesh.truck_bits if size else 1)]
        bits = [self._choice(carriage.per_truck * count, top) for count in counts]
        for bit in bits:
            self._at_most_one([bit], choice)
        trucks = [(bit.pace, count) for bit, count in zip(bits, counts, strict=True)]
        in_trucks = [(load, 1.0)]
        if carriage.part_rate is not None:
            part_load = linear.column(usual_load, carriage.part_rate)
            in_trucks.append((part_load, -1.0))
            if size:
                linear.at_most([(part_load, 1), (choice.pace, -size), *self._excused(most_load)])
        if size is None:
            linear.at_most([*in_trucks, (bits[0].switch, -most_load)])
            if carriage.part_rate is None:
                linear.equal([(bits[0].switch, 1), (choice.switch, -1)])
            return _Way(carriage, choice, trucks, bits, None)
        uncounted, most_trucks = linear.column(usual_load / size, carriage.per_truck), most_load / size
        for bit in bits:
            excuse = [] if bit is bits[0] else self._excused(most_trucks)
            linear.at_most([(uncounted, 1), (bit.switch, -most_trucks), *excuse])
        trucks.append((uncounted, 1.0))
        linear.at_most([*in_trucks, *((column, -count * size) for column, count in trucks)])
        return _Way(carriage, choice, trucks, bits, uncounted)

    def _define_lot(self, line: Line, choice: _Choice) -> int:
        """A lower bound on the quantity in one order, which keeps a half-chosen tier from having no stock.

        The lot is flow / pace, so at least flow² / (most × pace). These tangents of that are all below zero
        at the top frequency, so they hold for a hurried plan too.
        """
        linear, most, low = self._linear, self._most_usable[line], float(line.low)
        lot = linear.column(max(low, most / self._mesh.usual_frequency))
        linear.at_least([(lot, 1), (choice.switch, -low)])
        for wait in (share / self._mesh.usual_frequency for share in _WAITS):
            if most * wait > low:
                linear.at_least([(lot, 1), (self.usable[line], -2 * wait), (choice.pace, most * wait**2)])
        return lot

    def _define_holding(self) -> None:
        linear, mesh, most = self._linear, self._mesh, self._greatest("holding")
        if not most:
            return
        holding = linear.column(mesh.usual_stock_rate / mesh.usual_frequency, 1.0)
        lots = [
            (self._define_lot(line, choice), -line.holding)
            for tier, choice in self.tiers.items()
            for line in tier.lines
            if line.holding
        ]
        linear.at_least([(holding, 1), *lots])
        ends = [0.0, *(end for point in sorted(mesh.chords) if (end := math.exp(point)) < most * 0.999), most]
        root = linear.column(math.sqrt(mesh.usual_stock_rate))
        stock_rate = [(flow, line.holding) for line, flow in self.flows.items()]
        along_chords = [(root, 1.0)]
        reached = self._whole.switch
        for start, end in pairwise(ends):
            part = linear.column(min(end, mesh.usual_stock_rate))
            stock_rate.append((part, -1.0))
            along_chords.append((part, -1 / (math.sqrt(start) + math.sqrt(end))))
            linear.at_most([(part, 1), (reached, start - end)])
            if end < most:
                reached = linear.switch()
                linear.at_least([(part, 1), (reached, start - end)])
        linear.at_most([*stock_rate, *self._excused(most)])
        linear.equal(along_chords)
        for slope in map(math.exp, mesh.slopes):
            linear.at_least([(holding, 1), (root, -2 * slope), (self._whole.pace, slope**2)])
