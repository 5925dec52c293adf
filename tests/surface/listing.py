"""A listing of public names, and what a later one may not do to it."""

import tomllib
from pathlib import Path

import tomli_w

PINNED = Path(__file__).with_name("pinned")
NAMES = PINNED / "names.toml"
REQUIRED = "required"  # the one trait that may go, and may not come
Listing = dict[str, dict[str, list[str]]]  # such as a command, its flags, and the traits of each
_HEADER = "# What programs may rely on. `make pin` writes it; see docs/api.md.\n\n"


def read_listing() -> Listing:
    return {
        owner: {name: list(filter(None, traits.split("; "))) for name, traits in members.items()}
        for owner, members in tomllib.loads(NAMES.read_text()).items()
    }


def write_listing(listing: Listing) -> None:
    tables = {owner: {name: "; ".join(x) for name, x in listing[owner].items()} for owner in sorted(listing)}
    NAMES.write_text(_HEADER + tomli_w.dumps(tables))


def breaks(pinned: Listing, current: Listing) -> list[str]:
    """Each way in which a program that was written against `pinned` could fail."""
    found = []
    for owner, members in pinned.items():
        if (now := current.get(owner)) is None:
            found.append(f"{owner}: was removed or renamed")
            continue
        for name, traits in members.items():
            if name not in now:
                found.append(f"{owner}: {name} was removed or renamed")
            elif lost := [trait for trait in traits if trait not in (REQUIRED, *now[name])]:
                found.append(f"{owner}: {name} has lost [{'; '.join(lost)}], and is now [{'; '.join(now[name])}]")
        demanded = (name for name in now if REQUIRED in now[name] and REQUIRED not in members.get(name, ()))
        found += [f"{owner}: {name} is newly required" for name in demanded]
    return found
