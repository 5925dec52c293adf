"""An FpML message's parties and trades, whatever it is wrapped in."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from livexva.files.xml.conversion import Conversion
from livexva.files.xml.fpml import commodities, equities, fx, rates
from livexva.files.xml.fpml.deal import Deal
from livexva.files.xml.fpml.events import refuse_events
from livexva.files.xml.node import Node, Unsupported
from livexva.v1.trade_pb2 import Trade

_PRODUCTS: dict[str, Callable[[Deal, Node], None]] = {
    "swap": rates.read_swap,
    "fra": rates.read_fra,
    "capFloor": rates.read_cap_floor,
    "swaption": rates.read_swaption,
    "bulletPayment": rates.read_bullet_payment,
    "fxSingleLeg": fx.read_forward,
    "fxSwap": fx.read_swap,
    "fxOption": fx.read_option,
    **dict.fromkeys(("equityOption", "brokerEquityOption", "equityOptionTransactionSupplement"), equities.read_option),
    "equityForward": equities.read_forward,
    "commodityForward": commodities.read_forward,
    "commodityOption": commodities.read_option,
    "commoditySwap": commodities.read_swap,
}
_LEGAL = (
    *("tradeHeader", "brokerPartyReference", "calculationAgent", "calculationAgentBusinessCenter", "determiningParty"),
    *("barrierDeterminationAgent", "hedgingParty", "documentation", "governingLaw", "approvals"),
)
Parties = dict[str, list[str]]  # by id, the partyIds


def is_fpml(root: Node) -> bool:
    return any(
        "fpml.org/FpML-5" in node.namespace or node.attributes.get("fpmlVersion", "").startswith("5")
        for node in root.walk()
    )


def _trades(node: Node, parties: Parties) -> Iterator[tuple[Node, Parties, str]]:
    """Each trade, with the nearest list of parties, and its role if it is not simply a `trade`."""
    if own := [party for party in node.all("party") if "id" in party.attributes]:
        parties = {party.attributes["id"]: [name.value for name in party.all("partyId") if name.value] for party in own}
    for child in node.children:
        # A wrapper may have a `trade` of its own, which is none of FpML's.
        if "tradeHeader" in child or (child.tag == "trade" and any(product in child for product in _PRODUCTS)):
            yield child, parties, "" if child.tag == "trade" else f"{child.tag} of a {node.tag}"
        else:
            yield from _trades(child, parties)


def _ours(parties: Parties, party: str) -> list[str]:
    return [party] if party in parties else [name for name, ids in parties.items() if party in ids]


def read_fpml(root: Node, party: str, conversion: Conversion) -> None:
    if not (found := list(_trades(root, {}))):
        raise Unsupported(f"its {root.tag} holds no trade")
    lists = {id(parties): parties for _, parties, _ in found}
    ours = {key: _ours(parties, party) for key, parties in lists.items()}
    if not any(ours.values()):
        names = (f"{name} ({', '.join(ids)})" if ids else name for each in lists.values() for name, ids in each.items())
        problem = f"has no party {party!r}" if party else "FpML is read from one party's side"
        raise Unsupported(f"{problem}: give --party as one of {', '.join(dict.fromkeys(names)) or '(none is listed)'}")
    strays = refuse_events(root, [node for node, _, _ in found])
    conversion.refusals += [f"{root.tag}: not supported: the post-trade event {tag}" for tag in strays]
    for number, (node, parties, role) in enumerate(found, 1):
        deal = Deal(node, ours[id(parties)])
        deal.trade.trade_id = _trade_id(deal) or f"FPML-{number}"
        if role:
            node.refuse(role)
        conversion.add("trade", deal.trade.trade_id, node, partial(_read, deal, node, parties, conversion.netting_set))


def _trade_id(deal: Deal) -> str:
    """Our own, or else the first."""
    identifiers = deal.header.all("partyTradeIdentifier")
    identifiers.sort(key=lambda each: each.optional("partyReference").attributes.get("href") not in deal.ours)
    return next(
        (part.value for each in identifiers for part in each.walk() if part.tag == "tradeId" and part.value), ""
    )


def _read(deal: Deal, node: Node, parties: Parties, netting_set: str) -> Trade:
    node.skip(*_LEGAL)
    if not (product := node.find(*_PRODUCTS)):
        raise Unsupported(f"the product {next(node.unread(), 'none').split()[0]} is not supported")
    deal.pass_labels(product)
    _PRODUCTS[product.tag](deal, product)
    for fee in node.all("otherPartyPayment"):
        fee.is_passed = True  # a broker's, unless it is between the two principals
        payer, receiver = (
            fee.optional(f"{role}PartyReference").attributes.get("href") for role in ("payer", "receiver")
        )
        if {payer, receiver} <= {*deal.ours, deal.other}:
            fee.is_passed = False
            deal.add_payment(fee)
    deal.trade.netting_set = netting_set or next(iter(parties.get(deal.other, [])), deal.other)
    return deal.trade
