"""The commands and the programs in the README and the docs, against a real server."""

import itertools
import re
import shlex
import shutil

import pytest

import livexva
from livexva_cli.main import cli
from tests.engine.test_on_demand_charges import write_spread_history
from tests.support import ROOT, call_cli

PAGES = [page for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))) if "```sh" in page.read_text()]
# These run until they are stopped, or for long, or need another host. Other tests run them; here they are parsed.
PARSED = ("serve", "monitor", "validate", "token", "demo")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


@pytest.fixture
def reader(client, tmp_path, monkeypatch):
    """Someone in the checkout, with a server. A watch ends after its first update."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples", ignore=shutil.ignore_patterns("node"))
    write_spread_history(tmp_path / "spreads.csv", "ACME", "BOREAL", "MERIDIAN", "RIVERTON")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LIVEXVA_SERVER", client.address)
    watch = livexva.Client.watch

    def briefly(self, *arguments, **keywords):
        return itertools.islice(watch(self, *arguments, **keywords), 1)

    monkeypatch.setattr(livexva.Client, "watch", briefly)
    return client


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page(reader, page):
    book = livexva.read_book("examples/book")
    book.settings.simulation.paths = 256
    livexva.write_book("examples/book", book)
    if page.name == "README.md":  # it loads the book itself
        del book.trades[:]
    first = reader.load(book, replace=True).revision
    commands = [shlex.split(line, comments=True) for block in blocks(page, "sh") for line in block.splitlines()]
    for name, *rest in (words[1:] for words in commands if words[:1] == ["livexva"]):
        if name in PARSED:
            command = cli.commands[name]
            command.make_parser(command.context_class(command, **command.context_settings)).parse_args(rest)
        else:
            numbered = (first + 1 if word == "1" else word for word in rest)  # this server has had other books
            assert call_cli(name, *numbered).stdout
    for code in blocks(page, "python"):
        exec(code.replace("127.0.0.1:50051", reader.address), {})


def test_the_api_s_program(reader, capsys):
    reader.load(livexva.read_book("examples/book"), replace=True)
    exec(*blocks(ROOT / "docs/api.md", "python"), {})
    assert str(reader.risk().total.cva) in capsys.readouterr().out


def test_every_link_leads_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            headings = re.findall("^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else []
            assert anchor in ("", *(re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings)), anchor
