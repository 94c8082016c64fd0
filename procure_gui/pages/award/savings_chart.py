"""The waterfall from the baseline to the award."""

from procure_gui.charts.waterfall import Step, Waterfall
from solver_core.award.amounts import total
from solver_core.award.award import Award
from solver_core.event.model import Event
from solver_core.event.wording import counted
from solver_core.reports.headline import cost_parts


class SavingsChart(Waterfall):
    def show_award(self, event: Event, award: Award) -> None:
        if savings := award.savings:
            discounts = total(
                line.discount for line in award.lines if event.items[line.item].baseline_price is not None
            )
            landed = savings.baseline - savings.on_landed_cost
            steps = [
                Step(
                    "Baseline", savings.baseline, True, f"{counted(savings.items, 'item')} at today's prices"
                ),
                Step(
                    "New prices",
                    discounts - savings.on_goods,
                    note="The awarded list prices against the baseline",
                ),
                Step("Discounts", -discounts),
                Step("Freight", savings.freight),
                Step("Fixed costs", savings.fixed_costs),
            ]
            if landed != award.total_cost:
                steps += [
                    Step("These items, landed", landed, True),
                    Step(
                        "Items with no baseline",
                        award.total_cost - landed,
                        note="With their freight and fixed costs",
                    ),
                ]
            self.set_title("From baseline to award")
        else:
            steps = [
                Step(name, amount, not position) for position, (name, amount) in enumerate(cost_parts(award))
            ]
            self.set_title(
                "From list prices to award", "Give items a baseline price to start from what you pay today"
            )
        steps = [step for step in steps if step.is_total or step.value]
        self.set_steps([*steps, Step("Award", award.total_cost, True)], event.settings.currency)
