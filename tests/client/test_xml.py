"""Encodings, and files that are damaged or hostile."""

import os
import random
import time
import warnings
from xml.etree import ElementTree

import pytest

from livexva.errors import FileError, FileWarning
from livexva.files.trades import make_trade, trade_cells
from livexva.files.xml import read_xml
from tests.client.fpml import document, swap, xml
from tests.client.fpml_products import PRODUCTS
from tests.client.test_ore import PORTFOLIO, agreement

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 1000))
VALUES = (
    *("", "0", "-1", "1", "999", "1e400", "nan", "1e17", "true", "T", "D", "0D", "1D", "999Y", "EOM", "IMM", "NONE"),
    *("2027-02-30", "1900-01-01", "2299-12-31", "2027-03-15", "20310315", "USD", "٣", "NullCalendar", "Zero", "x:y;z"),
)


@pytest.mark.parametrize(
    ("declared", "encoding", "name"),
    [
        ("UTF-8", "utf-8-sig", "Société"),
        ("UTF-16", "utf-16", "Société"),
        ("UTF-16", "utf-16-be", "Société"),
        ("UTF-16", "utf-8", "Société"),
        ("UTF-32", "utf-32", "Société"),
        ("windows-1252", "cp1252", "Caisse €"),
        ("Shift_JIS", "shift_jis", "銀行"),
    ],
)
def test_encodings(declared, encoding, name):
    text = f'<?xml version="1.0" encoding="{declared}"?>' + document(swap()).decode().replace("A1", name)
    assert read_xml(text.encode(encoding), "deal.xml", party="us").trades[0].netting_set == name


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b'<!DOCTYPE a [<!ENTITY b "c"><!ENTITY d "&b;&b;">]><a>&d;</a>', "DOCTYPE"),
        ('<!DOCTYPE a SYSTEM "a.dtd"><a/>'.encode("utf-16"), "DOCTYPE"),
        (b"<a>" * 10**6, "nested more than 64 deep"),
        (b"<a/>" * 5 * 10**6, "the most that is read"),
        (b'<?xml version="1.0" encoding="punycode"?><a/>', "punycode, is not known"),
        (b"<a>\xff</a>", "is not utf-8 text"),
        (b"<Portfolio><Trade>", "not well-formed XML: no element found: line 1"),
        (b"<html/>", "neither FpML 5 nor ORE"),
        (b"<Portfolio/>", "is empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_refused_quickly(data, reason):
    started = time.process_time()
    with pytest.raises(FileError, match=f"^bad.xml: .*{reason}"):
        read_xml(data, "bad.xml")
    assert time.process_time() - started < 1


def seeds():
    portfolio = ElementTree.fromstring(PORTFOLIO)
    trades = [b"<Portfolio>" + ElementTree.tostring(trade) + b"</Portfolio>" for trade in portfolio]
    return [
        *trades,
        *(document(each) for each, _ in PRODUCTS.values()),
        xml(NettingSetDefinitions=agreement()).encode(),
    ]


def damaged(data, chance):
    root = ElementTree.fromstring(data)
    for _ in range(chance.randint(1, 3)):
        nodes = list(root.iter())
        node, other, way = chance.choice(nodes), chance.choice(nodes), chance.randrange(6)
        if way == 0 and len(node):
            node.remove(chance.choice(list(node)))
        elif way == 1:
            node.append(ElementTree.fromstring(ElementTree.tostring(chance.choice(list(node) or [other]))))
        elif way == 2:
            node.tag = other.tag
        else:
            node.text = chance.choice([*VALUES, other.text])
    data = ElementTree.tostring(root)
    at = chance.randrange(len(data))
    return data if chance.random() < 0.9 else data[:at] + chance.randbytes(2) + data[at + 1 :]


def test_any_damage_gives_trades_that_read_back_or_a_file_error():
    chance, files, converted = random.Random(7), seeds(), 0
    for _ in range(ROUNDS):
        try:
            with warnings.catch_warnings(action="ignore", category=FileWarning):
                trades = read_xml(damaged(chance.choice(files), chance), "fuzz.xml", party="us").trades
        except FileError:
            continue
        converted += 1
        assert all(make_trade(**trade_cells(trade)) == trade for trade in trades)
    assert 0.05 < converted / ROUNDS < 0.6


def test_no_unknown_term_is_passed_over():
    """An element put anywhere in a product refuses the trade, but inside the few that only describe something."""
    passed, tried = set(), set()
    for product, _ in PRODUCTS.values():
        root = ElementTree.fromstring(document(product))
        for parent, node in [(each, node) for each in root[0][1].iter() for node in (each, *each)]:
            if (parent.tag, node.tag) in tried:
                continue
            tried.add((parent.tag, node.tag))
            extra = ElementTree.SubElement(node, "knockOut")
            try:
                read_xml(ElementTree.tostring(root), "deal.xml", party="us")
                passed.add(node.tag.partition("}")[2])
            except FileError:
                pass
            node.remove(extra)
    notice = {"expirationDate", "relativeDate", "periodMultiplier", "period", "dayType"}  # of a break
    assert passed <= {"index", "instrumentId", "specifiedPrice", "settlementType", "cashPriceMethod", "seller", *notice}
