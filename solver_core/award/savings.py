"""Savings against what is paid today."""

from collections.abc import Mapping, Sequence

from solver_core.award.amounts import rounded_shares, total
from solver_core.award.award import ItemTotal, Savings, SupplierTotal
from solver_core.award.goods import Account
from solver_core.event.model import ZERO, Event


def audit_savings(
    event: Event,
    accounts: Mapping[str, Account],
    suppliers: Sequence[SupplierTotal],
    items: Sequence[ItemTotal],
) -> Savings | None:
    prices = {
        name: item.baseline_price for name, item in event.items.items() if item.baseline_price is not None
    }
    if not prices:
        return None
    compared = [item for item in items if item.item in prices]
    baseline = total((item.required - item.gap) * prices[item.item] for item in compared)
    goods_cost = total(item.outside_cost for item in compared)
    freight = fixed_costs = ZERO
    for supplier in suppliers:
        account = accounts[supplier.supplier]
        lines = [line for line in account.lines if line.item in prices]
        spend = total(line.net_cost for line in lines)
        load = total(line.quantity * event.items[line.item].weight for line in lines)
        counts = [ZERO + len(lines), ZERO + len(account.lines) - len(lines)]
        goods_cost += spend
        freight += rounded_shares(supplier.freight, [load, account.load - load] if account.load else counts)[
            0
        ]
        fixed_costs += rounded_shares(
            supplier.fixed_cost, [spend, supplier.net_spend - spend] if supplier.net_spend else counts
        )[0]
    on_goods = baseline - goods_cost
    return Savings(
        len(compared), baseline, goods_cost, freight, fixed_costs, on_goods, on_goods - freight - fixed_costs
    )
