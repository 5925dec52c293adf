"""A limit watcher, with asyncio. It prints each change of state, and after a restart misses none."""

import argparse
import asyncio
from pathlib import Path

import livexva


async def watch(bookmark: Path, count: int | None) -> None:
    resume = int(bookmark.read_text()) + 1 if bookmark.exists() else None
    async with livexva.AsyncClient() as client:
        async for update in client.watch(resume, limit_changes_only=True):
            for name, limit in sorted(update.limits.items()) if update.snapshot else ():
                print(f"{name}: {limit.state}", flush=True)
            for change in update.limit_changes:
                print(
                    f"{change.limit_id}: {change.previous_state} to {change.state}, at {change.value:,.0f}", flush=True
                )
            bookmark.write_text(str(update.revision))
            if count is not None and not (count := count - 1):
                return


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--bookmark", type=Path, default=Path("last-revision.txt"), help="where it keeps its place")
parser.add_argument("--count", type=int, help="stop after so many updates")
asyncio.run(watch(**vars(parser.parse_args())))
