"""Every table and column, declared once. Readers, checks, editors and the format reference come from here."""

from solver_core.event.schema.auction import ROUNDS
from solver_core.event.schema.bids import BUNDLES, DISCOUNTS, PRICES, ROUTES, SUPPLIERS
from solver_core.event.schema.columns import Table
from solver_core.event.schema.needs import ITEMS, PRODUCTS, RECIPES
from solver_core.event.schema.policy import CURRENCIES, RULES, SCENARIOS, SETTINGS

TABLES: dict[str, Table] = {
    table.name: table
    for table in (
        ITEMS,
        SUPPLIERS,
        PRICES,
        DISCOUNTS,
        BUNDLES,
        ROUTES,
        RULES,
        SETTINGS,
        SCENARIOS,
        CURRENCIES,
        PRODUCTS,
        RECIPES,
        ROUNDS,
    )
}
