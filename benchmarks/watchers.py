"""Watches a server many times over, each on its own connection, until its input ends: ADDRESS COUNT"""

import asyncio
import sys

import grpc

_OPTIONS = [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1)]


async def watch(address: str, is_open: asyncio.Event) -> None:
    async with grpc.aio.insecure_channel(address, _OPTIONS) as channel:
        async for _ in channel.unary_stream("/livexva.v1.RiskService/Watch")(b""):
            is_open.set()


async def main(address: str, count: int) -> None:
    opened = [asyncio.Event() for _ in range(count)]
    async with asyncio.TaskGroup() as group:
        watches = [group.create_task(watch(address, is_open)) for is_open in opened]
        for is_open in opened:
            await is_open.wait()
        print("watching", flush=True)
        await asyncio.to_thread(sys.stdin.read)
        for one in watches:
            one.cancel()


if __name__ == "__main__":
    asyncio.run(main(sys.argv[1], int(sys.argv[2])))
