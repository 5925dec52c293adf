"""Post-trade events, after which a trade no longer stands as it is written."""

from __future__ import annotations

from collections.abc import Iterator

from livexva.files.xml.node import Node

_EVENTS = {
    *("termination", "terminatingEvent", "novation", "increase", "amendment", "withdrawal", "deClear", "change"),
    *("optionExercise", "optionExpiry", "optionEvent", "additionalEvent", "creditEventNotice", "tradeMaturity"),
    *("tradeChangeAdvice", "maturityNotification", "creditEventNotification", "optionExpirationNotification"),
}


def _events(parent: Node, trades: set[Node]) -> Iterator[tuple[Node, Node]]:
    for node in parent.children:
        if node.tag in _EVENTS or node.tag.endswith(("Retracted", "Cancelled")):
            yield node, parent
        elif node not in trades:
            yield from _events(node, trades)


def _ids(node: Node) -> set[str]:
    return {each.value for each in node.walk() if each.tag == "tradeId" and each.value}


def refuse_events(root: Node, trades: list[Node]) -> list[str]:
    """Marks each trade that an event holds, names, or else stands beside. Returns the events that concern none."""
    top = Node("", {})
    known = set(trades)
    by_id: dict[str, list[Node]] = {}
    top.children = [root]
    for trade in trades:
        for name in _ids(trade.optional("tradeHeader")):
            by_id.setdefault(name, []).append(trade)
    struck: dict[Node, str] = {}
    strays: list[str] = []
    swept: set[Node] = set()
    for event, parent in _events(top, known):
        concerned = [node for node in event.walk() if node in known]
        concerned += [trade for name in _ids(event) for trade in by_id.get(name, ())]
        if not concerned and parent not in swept:  # once, however many events it has
            swept.add(parent)
            if not (concerned := [node for node in parent.walk() if node in known]):
                strays.append(event.tag)
        struck |= dict.fromkeys(concerned, event.tag)
    for trade, tag in struck.items():
        trade.refuse(f"the post-trade event {tag}")
    return strays
