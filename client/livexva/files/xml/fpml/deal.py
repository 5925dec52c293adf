"""One FpML trade as it is read, and the parts that its products share: parties, references, dates and payments."""

from __future__ import annotations

from datetime import date
from typing import NamedTuple

from livexva.files.xml import terms
from livexva.files.xml.node import Node, Unsupported
from livexva.files.xml.schedules import NEAR, UNADJUSTED, Adjustment, Tenor
from livexva.v1.trade_pb2 import Trade

_CONVENTIONS = {
    "MODFOLLOWING": "modified_following", "FOLLOWING": "following", "PRECEDING": "preceding",
    "MODPRECEDING": "modified_preceding", "NONE": UNADJUSTED, "NotApplicable": UNADJUSTED,
}  # fmt: skip
_LABELS = ("primaryAssetClass", "secondaryAssetClass", "assetClass", "productType", "productId", "embeddedOptionType")
_ABOUT_A_PAYMENT = (
    *("paymentType", "settlementInformation", "quote", "premiumType", "pricePerOption", "percentageOfNotional"),
    *("premiumPerUnit", "discountFactor", "presentValueAmount", "swapPremium"),
)


class Dates(NamedTuple):
    days: list[date]
    adjustment: Adjustment


class Offset(NamedTuple):
    days: int  # business days; negative for before
    adjustment: Adjustment
    origin: Node | None


def tenor(node: Node) -> Tenor:
    return Tenor.parse(f"{node.integer('periodMultiplier')}{node.text('period')}")


def money(node: Node) -> terms.Money:
    return terms.Money(node.currency("currency"), node.positive("amount"))


class Deal:
    def __init__(self, node: Node, ours: list[str]) -> None:
        self.trade, self.ours, self.other = Trade(), ours, ""
        self.header = node.optional("tradeHeader")
        self._by_id = {each.attributes["id"]: each for each in node.walk() if "id" in each.attributes}

    @staticmethod
    def pass_labels(product: Node) -> None:
        product.skip(*_LABELS, "calculationAgent")

    def referred(self, reference: Node) -> Node | None:
        return self._by_id.get(reference.attributes.get("href", ""))

    def target(self, reference: Node) -> Node:
        if not (found := self.referred(reference)):
            name = reference.attributes.get("href", "")
            raise Unsupported(f"{reference.tag} refers to {name[:40]!r}, which is not in the trade")
        return found

    def _is_first(self, node: Node, *roles: str) -> bool:
        node.skip(*(f"{role}AccountReference" for role in roles))
        first, second = (node.one(f"{role}PartyReference").attributes.get("href", "") for role in roles)
        if (first in self.ours) == (second in self.ours):
            raise Unsupported(f"{node.tag} is between {first} and {second}, and --party must be one of them")
        other = second if first in self.ours else first
        if not other or self.other not in ("", other):
            raise Unsupported(f"{node.tag} with a third party, {other!r}, is not supported")
        self.other = other
        return first in self.ours

    def we_pay(self, node: Node) -> bool:
        return self._is_first(node, "payer", "receiver")

    def we_buy(self, node: Node) -> bool:
        return self._is_first(node, "buyer", "seller")

    def calendar(self, node: Node) -> str:
        found = node.find("businessCenters", "businessCentersReference") or Node("", {})
        centres = self.target(found) if found.tag.endswith("Reference") else found
        return terms.joint_calendar(terms.CENTRES.get(each.value, each.value) for each in centres.all("businessCenter"))

    def adjustment(self, node: Node) -> Adjustment:
        found = Adjustment(node.choice("businessDayConvention", _CONVENTIONS, "NONE"), self.calendar(node))
        if found.moves and not found.calendar:
            raise Unsupported(f"{node.tag} has a businessDayConvention and no businessCenters")
        return found

    def dates(self, node: Node) -> Dates:
        """Any of FpML's ways to list dates that may be adjusted."""
        if node.value:
            return Dates([node.date()], Adjustment())
        node = node.find("adjustableDate", "adjustableDates") or node
        if "unadjustedDate" not in node and "adjustedDate" in node:
            node.skip("dateAdjustments")
            return Dates([day.date() for day in node.all("adjustedDate")], Adjustment())
        node.one("unadjustedDate")
        node.skip("adjustedDate")
        rule = node.find("dateAdjustments", "dateAdjustmentsReference") or Node("", {})
        adjustment = self.adjustment(self.target(rule) if rule.tag.endswith("Reference") else rule)
        return Dates([day.date() for day in node.all("unadjustedDate")], adjustment)

    def day(self, node: Node) -> tuple[date, Adjustment]:
        days, adjustment = self.dates(node)
        if len(days) > 1:
            raise Unsupported(f"{node.tag} with several dates is not supported")
        return days[0], adjustment

    def fixed_day(self, node: Node) -> date:
        """For a term that the engine does not adjust."""
        day, adjustment = self.day(node)
        if adjusted := [each.date() for each in node.walk() if each.tag == "adjustedDate"]:
            return adjusted[0]
        if adjustment.moves:
            node.refuse(f"{node.tag} with a businessDayConvention and no adjustedDate")
        return day

    def offset(self, node: Node, *origins: Node) -> Offset:
        """It may count only from one of `origins`, if any are given."""
        count = node.integer("periodMultiplier")
        unit = node.text("period")
        kind = node.text("dayType", "Calendar")
        if count and (unit, kind) != ("D", "Business"):
            node.refuse(f"{node.tag} of {count}{unit} in {kind} days")
        node.skip("adjustedDate")
        reference = node.find("dateRelativeTo")
        origin = self.referred(reference) if reference else None
        if reference and origins and origin not in origins:
            node.refuse(f"{node.tag} relative to {origin.tag if origin else 'nothing in the trade'}")
        rule = Adjustment(node.choice("businessDayConvention", _CONVENTIONS, "NONE"), self.calendar(node))
        return Offset(count, rule, origin)

    def check_starts_now(self, node: Node, tag: str) -> None:
        """The engine's options are in force from today."""
        if (start := node.find(tag)) and self.day(start)[0] > self.header.date("tradeDate") + NEAR:
            start.refuse(f"{tag} after the trade date")

    def add_payment(self, node: Node) -> None:
        """A premium or a fee."""
        node.skip(*_ABOUT_A_PAYMENT)
        sign = -1 if self.we_pay(node) else 1
        amount = node.one("paymentAmount")
        if not (size := amount.number("amount")):
            node.is_passed = True
            return
        day, adjustment = self.day(node.one("paymentDate", "adjustedPaymentDate"))
        node.skip("adjustedPaymentDate")
        self.trade.payments.append(terms.payment(day, adjustment, amount.currency("currency"), sign * size))

    def add_payments(self, node: Node, *tags: str) -> None:
        for tag in tags:
            for each in node.all(tag):
                self.add_payment(each)
