"""Tables as people save them."""

import csv
import io
import random
import warnings
import zipfile
from datetime import date, datetime

import openpyxl
import pytest

import livexva
from livexva.files.convert import convert
from livexva_engine.dates.conventions import Conventions
from tests.support import ROOT, small_book, swap, trade

HEADER = ["trade_id", "netting_set", "type", "side", "currency", "notional", "start", "end", "rate", "index"]
ROWS = [
    ["Zürich 1", "A1", "swap", "pay", "EUR", "10000000", "2026-07-02", "2028-03-15", "0.043", "EUR-EURIBOR-6M"],
    ["T2", "A1", "swap", "receive", "USD", "1250000.5", "2026-08-03", "2031-08-04", "-0.001", "USD-SOFR"],
]
CLEAN = [livexva.make_trade(**dict(zip(HEADER, row, strict=True))) for row in ROWS]
pytestmark = pytest.mark.filterwarnings("error::livexva.FileWarning")


def text_of(delimiter=",", header=HEADER, **columns):
    rows = [
        [columns[name][n] if name in columns else cell for name, cell in zip(HEADER, row, strict=True)]
        for n, row in enumerate(ROWS)
    ]
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows([header, *rows])
    return text.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def zipped(**files):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


FORMS = {
    **{name: text_of().encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "tabs": text_of("\t"),
    "german": text_of(
        ";", notional=["10.000.000", "1.250.000,50"], rate=["4,3 %", "-0,001"], end=["15.03.2028", "04.08.2031"]
    ),
    "french": text_of(";", notional=["10\u202f000\u202f000", "1\xa0250\xa0000,5"], rate=["0,043", "−0,1%"]),
    "swiss and indian": text_of(notional=["1,00,00,000", "1’250’000.50"]),
    "units": text_of(notional=["10m", "1.2500005 MM"], rate=["430bp", "(0.1%)"]),
    "unit in the header": text_of(header=[*HEADER[:8], "Rate (%)", "index"], rate=["4.3", "-0.1"]),
    "headers": text_of(header=[" Trade ID", "NettingSet", *map(str.upper, HEADER[2:])]),
    "codes": text_of(
        type=["SWAP", " Swap "], side=["Pay", "RECEIVE"], currency=["eur", "Usd"], index=["eur euribor 6m", "usd_sofr"]
    ),
    "titles and empty rows": "Trades, as of June\n\n,,,\n" + text_of().replace("\r\n", ",,\r\n,,\n"),
    "excel's hint": "sep=;\n" + text_of(";"),
    "accents apart": text_of().replace("ü", "u\u0308"),
    "old mac": text_of().replace("\r\n", "\r"),
    "spaces": text_of().replace(",", ", "),
    "named months": text_of(start=["02-Jul-2026", "3 August 2026"], end=["Mar 15, 2028", "04-AUG-31"]),
    "compact and serial": text_of(start=["20260702", "2026/08/03"], end=["46827", "2031-08-04 00:00:00"]),
    "day first": text_of(start=["02/07/2026", "3/8/2026"], end=["15/03/2028", "04/08/2031"]),
    "month first": text_of(start=["7/2/26", "8/3/26"], end=["3/15/28", "8/4/31"]),
    "zipped": zipped(trades=text_of()),
    "workbook": workbook(
        notes=[["nothing here"]],
        deals=[
            ["Our trades"],
            [],
            [None, *HEADER],
            [None, *ROWS[0][:5], 10**7, datetime(2026, 7, 2), 46827, 0.043, ROWS[0][9]],
            [None, *ROWS[1][:5], 1250000.5, date(2026, 8, 3), 20310804, "-10bp", ROWS[1][9]],
        ],
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_result(read, form):
    assert read(FORMS[form]) == CLEAN


def test_code_pages(read):
    with pytest.warns(livexva.FileWarning, match="--encoding"):
        assert read(text_of().encode("cp1252")) == CLEAN
    russian = text_of(trade_id=["Сделка", "T2"]).encode("cp1251")
    with pytest.raises(livexva.FileError, match=r"row 2: .* --encoding"):
        read(russian)
    assert read(russian, encoding="cp1251")[0].trade_id == "Сделка"


@pytest.mark.parametrize(
    ("text", "message", "hint"),
    [
        (
            text_of(start=["02/07/2026", "03/08/2026"]),
            "start '02/07/2026' could be 2026-02-07 or 2026-07-02.* --dates",
            {"dates": "day-first"},
        ),
        (text_of(rate=["4.3", "-0.1"]), "rate '4.3' could be 4.3% or 430%.* --rates", {"rates": "percent"}),
        (text_of(rate=["430", "-10"]), "--rates", {"rates": "bp"}),
        (text_of(";", notional=["10.000k", "12500005e-1"], rate=["430bp", "-10bp"]), "--decimal", {"decimal": "comma"}),
    ],
)
def test_what_is_ambiguous_names_its_flag(read, text, message, hint):
    with pytest.raises(livexva.FileError, match=message) as caught:
        read(text)
    assert "\n" not in str(caught.value)
    assert read(text, **hint) == CLEAN


def test_a_price_is_not_a_rate_and_a_small_percentage_is_doubted(read):
    rows = (
        "kind,name,point,value\nFX Spot,eur/usd,,1.085\nequity_spot,SPX,,6000\nrecovery,A,,0.4\nzero_rate,usd-sofr,5 y,"
    )
    assert [(q.name, q.point, q.value) for q in read(rows + "4.3", livexva.read_quotes, rates="percent")] == [
        ("EURUSD", "", 1.085),
        ("SPX", "", 6000),
        ("A", "", 0.4),
        ("USD-SOFR", "5Y", 0.043),
    ]
    with pytest.warns(livexva.FileWarning, match="row 5: value 0.75 is read as 75%"):
        read(rows + "0.75", livexva.read_quotes)


def test_every_shipped_index_may_be_in_any_case(read):
    names = list(Conventions(small_book().settings.conventions).indices)
    rows = "".join(f"zero_rate,{name.lower()},1y,1%\n" for name in names)
    assert [quote.name for quote in read("kind,name,point,value\n" + rows, livexva.read_quotes)] == names


def test_every_error_is_reported_with_a_suggestion(read):
    text = text_of(
        header=[*HEADER[:9], "indx"], notional=["1O", ""], end=["2028-02-30", "soon"], side=["pay", "recieve"]
    )
    with (
        pytest.warns(livexva.FileWarning, match="'indx' .*did you mean index"),
        pytest.raises(livexva.FileError) as caught,
    ):
        read(text)
    found = [line.split("file, ")[1] for line in str(caught.value).splitlines()]
    assert [line.split(" must")[0].split(" is ")[0] for line in found] == [
        "row 2 (Zürich 1): notional",
        "row 2 (Zürich 1): end",
        "row 3 (T2): end",
        "row 3 (T2): side",
        "row 3 (T2): notional",
    ]
    assert found[3].endswith("(did you mean receive?)")


@pytest.mark.parametrize(("cell", "message"), [("=1+1", "FORMULA"), ("#DIV/0!", "#DIV/0!")])
def test_a_cell_without_a_value_is_not_an_empty_one(read, cell, message):
    with pytest.raises(livexva.FileError, match=f"sheet trades, row 2 .*spread .*{message}"):
        read(workbook(trades=[[*HEADER, "spread"], [*ROWS[0], cell]]))


def test_two_sheets_need_a_choice(read):
    data = workbook(old=[HEADER, ROWS[0]], new=[HEADER, ROWS[1]])
    with pytest.raises(livexva.FileError, match=r"old and new .* --sheet"):
        read(data)
    assert read(data, sheet="new") == CLEAN[1:]


@pytest.mark.parametrize("name", ["book", "book.xlsx"])
def test_a_book_round_trips_and_its_text_is_never_a_formula(tmp_path, name):
    book = livexva.read_book(ROOT / "examples/book")
    ids = ["=1+1", "+SUM(A1)", "-2+3", "@x", "'=quoted", "'plain", "007", '="x"', "-5", "1,5"]
    book.trades.extend(swap(trade_id=one, rate=1.5 - n / 3, notional=0.1 + 0.2) for n, one in enumerate(ids))
    book.trades.append(trade(trade_id="fee", type="payments", payments="2027-01-05:USD:-1.234"))
    book.settings.capital.approaches.append("ba_cva")
    book.settings.model.equity["BRK.B"].currency = "USD"
    livexva.write_book(tmp_path / name, book)
    assert livexva.read_book(tmp_path / name) == book
    if name == "book":
        firsts = [row[0][0] for row in csv.reader((tmp_path / name / "trades.csv").read_text().splitlines())]
        assert not {*firsts} & {*"=+-@"}
    else:
        assert "f" not in {
            cell.data_type for sheet in openpyxl.load_workbook(tmp_path / name) for row in sheet for cell in row
        }


def test_a_folder_of_mixed_tables_with_one_in_percent(tmp_path):
    livexva.write_book(tmp_path, book := small_book(CLEAN))
    (tmp_path / "trades.csv").unlink()
    (tmp_path / "Trades.tsv").write_text(text_of("\t", rate=["4.3", "-0.1"]))
    with pytest.warns(livexva.FileWarning, match="market.csv: .* read as decimals"):
        assert livexva.read_book(tmp_path, rates="percent") == book


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (zipped(bomb=bytes(40 * 2**20)), "would unpack to 40 MiB"),
        (zipped(a="", b=""), "must hold one file"),
        (zipped(inner=zipped(a="")), "holds another archive"),
        (b"\xd0\xcf\x11\xe0", "save it as a plain .xlsx"),
        (zipped(**{"[Content_Types].xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}), "is not a workbook.*Entit"),
    ],
    ids=["bomb", "two", "nested", "xls", "entities"],
)
def test_archives(read, data, message):
    with pytest.raises(livexva.FileError, match=message):
        read(data)


def mutated(dice, data):
    data = bytearray(data)
    for _ in range(dice.randint(1, 6)):
        at = dice.randrange(len(data) + 1)
        pieces = [*(bytes([one]) for one in b",;:\t\n\"'.-%e09\x00\xff=#("), b"1e999", b"9" * 400, data[at // 2 : at]]
        data[at : at + dice.choice([0, 0, 1, 8])] = dice.choice(pieces)
    return bytes(data)


def fuzz(path, seeds, rounds, seed=0):
    """Any input gives a result or a FileError."""
    dice, outcomes = random.Random(seed), set()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", livexva.FileWarning)
        for _ in range(rounds):
            path.write_bytes(mutated(dice, dice.choice(seeds)))
            try:
                outcomes.add(bool(convert(path, dice.choice([{}, {"rates": "percent", "decimal": "comma"}]))))
            except livexva.FileError:
                outcomes.add(False)
    return outcomes


SEEDS = [form.encode() if isinstance(form, str) else form for form in FORMS.values()]
SEEDS += [path.read_bytes()[:900] for path in sorted((ROOT / "examples/book").glob("*.csv"))]
SEEDS += [b"Date,USD,GBP\n2026-06-29,1.2,0.9\n2026-06-30,1.1,N/A\n", b"Ticker,1Y,5Y,Recovery\nA,1%,2%,40%\n"]
SEEDS += [b"trade_id,netting_set,type,payments,optional_breaks\nF,A,payments,2027-01-05:USD:1;5.1.2028:EUR:2,1/13/27\n"]


def test_fuzz(tmp_path):
    assert fuzz(tmp_path / "file", SEEDS, 400) == {True, False}


@pytest.mark.parametrize(
    ("text", "hints", "message"),
    [
        (text_of() + "\nOthers\n" + text_of(header=[*HEADER, "calendar"]), {}, "rows 1 and 6 each start a table"),
        (text_of(end=["15/03/2030", "03/04/2030"]), {"dates": "month-first"}, "row 2.*end must be month-first"),
        (text_of(";", notional=["10.000.000", "1.500m"], rate=["4.125%", "4%"]), {}, "could be 1.5 or 1500"),
        (text_of(notional=["5%", "1"], rate=["4%", "4m"]), {}, "must be an amount, not '5%'\n.*must be a rate"),
        (text_of(currency=["EURO", "USD"], notional=["-5", "1"]), {}, "row 2.*three letters.*\n.*row 2.*positive"),
        (
            text_of(trade_id=["T", "T"], end=["2020-01-02", "2030-01-02"]),
            {},
            "row 2.*after start.*\n.*row 3.*duplicate",
        ),
    ],
)
def test_what_would_be_lost_or_misread_is_refused(read, text, hints, message):
    with pytest.raises(livexva.FileError, match=message):
        read(text, **hints)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (text_of(rate=["0.35%", "0.25"]), "row 3: rate 0.25 is read as 25%"),
        (text_of(rate=["0.35%", "-0.25"]), "row 3: rate -0.25 is read as -25%"),
        (text_of(end=["15/03/2030", "03/16/2030"]), "both day-first and month-first"),
        (",".join(ROWS[0]) + "\n" + text_of(), "row 1 is above the header"),
    ],
)
def test_what_is_doubtful_is_a_warning(read, text, message):
    with pytest.warns(livexva.FileWarning, match=message):
        read(text)


@pytest.mark.parametrize("title", ["% Rate", "rate in percent", "Rate [pct]"])
def test_a_unit_counts_anywhere_in_a_header(read, title):
    assert read(text_of(header=[*HEADER[:8], title, "index"], rate=["4.3", "-0.1"])) == CLEAN


def test_a_workbook_is_read_as_it_shows(read):
    sheet = (book := openpyxl.Workbook()).active
    for row in (HEADER, *ROWS):
        sheet.append(row)
    sheet.merge_cells("B2:B3")
    for name, value, style in (
        ("I2", 4.3, '0.00"%"'),
        ("I3", -10, '0 "bp"'),
        ("F2", 10, '0"m"'),
        ("F3", 1250000.5, '0,,"m"'),
    ):
        sheet[name].value, sheet[name].number_format = value, style
    book.save(saved := io.BytesIO())
    assert read(saved.getvalue()) == CLEAN
    sheet.title = "Trades"
    book.copy_worksheet(sheet)
    book.save(saved := io.BytesIO())
    with pytest.raises(livexva.FileError, match="choose with --sheet"):
        read(saved.getvalue())


def test_rolled_fees_stubs_and_period_dates_take_any_form(read):
    terms = {
        "payments": "2026-07-15:EUR:-1500:following:TARGET",
        "first_stub": "0.04",
        "spread_steps": "2027-07-15:0.001",
    }
    written = "15.07.2026:eur:-1.5k:following:TARGET,4%,15.07.2027:10bp"
    text = f"{','.join([*HEADER, *terms])}\n{','.join(ROWS[0])},{written}\n"
    assert read(text) == [livexva.make_trade(**dict(zip(HEADER, ROWS[0], strict=True)), **terms)]
