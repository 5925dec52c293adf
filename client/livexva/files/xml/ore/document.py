"""ORE's files: a portfolio, netting set definitions or counterparty information."""

from __future__ import annotations

from functools import partial

from livexva.files.xml.conversion import Conversion
from livexva.files.xml.node import Node, Unsupported
from livexva.files.xml.ore.agreements import netting_set_id, read_counterparty, read_netting_set
from livexva.files.xml.ore.products import read_trade

_ROOTS = ("Portfolio", "NettingSetDefinitions", "CounterpartyInformation")
_MOST_LISTED = 5


def is_ore(root: Node) -> bool:
    return root.tag in _ROOTS or (root.tag == "ORE" and any(tag in root for tag in _ROOTS))


def _drop_empty(node: Node) -> None:
    """To ORE, an empty element is an absent one."""
    for child in node.children:
        _drop_empty(child)
    node.children = [child for child in node.children if child.value or child.children or child.tag == "Trade"]


def _note_dropped(faced: dict[str, list[str]], conversion: Conversion) -> None:
    kept = {(held.netting_set, held.counterparty) for held in conversion.book.netting_sets}
    pairs = dict.fromkeys((name, party) for name, parties in faced.items() for party in parties)
    if dropped := [f"{party} in {name}" for name, party in pairs if (name, party) not in kept]:
        listed = ", ".join(dropped[:_MOST_LISTED]) + (", ..." if dropped[_MOST_LISTED:] else "")
        conversion.notes.append(f"CounterParty is not kept, since a trade faces its netting set's: {listed}")


def read_ore(root: Node, conversion: Conversion) -> None:
    _drop_empty(root)
    parts = {tag: root if root.tag == tag else root.optional(tag) for tag in _ROOTS}
    faced: dict[str, list[str]] = {}
    for number, node in enumerate(parts["Portfolio"].all("Trade"), 1):
        name = node.attributes.get("id", "").strip() or f"ORE-{number}"
        envelope = node.optional("Envelope")
        envelope.skip("AdditionalFields", "PortfolioIds", *(["NettingSetDetails"] if conversion.netting_set else []))
        own = netting_set_id(envelope)
        if party := envelope.text("CounterParty", ""):
            faced.setdefault(own, []).append(party)
        conversion.add("trade", name, node, partial(read_trade, node, name, conversion.netting_set or own))
    for node in parts["NettingSetDefinitions"].all("NettingSet"):
        name = netting_set_id(node)
        counterparty = node.text("Counterparty", "") or faced.get(name, [""])[0]
        conversion.add("netting set", name, node, partial(read_netting_set, node, name, counterparty, conversion.notes))
    for node in parts["CounterpartyInformation"].optional("Counterparties").all("Counterparty"):
        name = node.text("CounterpartyId", "")
        conversion.add("counterparty", name, node, partial(read_counterparty, node, conversion.notes))
    if not conversion.netting_set:
        _note_dropped(faced, conversion)
    for part in parts.values():
        others = [child for child in (*part.children, *part.optional("Counterparties").children) if not child.is_read]
        conversion.refusals += [f"{part.tag}: not supported: {child.tag}" for child in others]
    if not conversion.book.ByteSize() and not conversion.refusals:
        raise Unsupported(f"its {root.tag} is empty")
