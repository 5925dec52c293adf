"""The one place that starts Ray, or joins it.

By default Ray listens on the machine's outside address and asks the cloud metadata addresses where it is running, even
with usage statistics off. It skips that question only if it finds a cluster file in the home folder. So Ray gets a
private home with such a file, and the settings below, all before it is first imported.
"""

from __future__ import annotations

import logging
import os
import secrets
import site
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from livexva.addresses import is_loopback

_ENVIRONMENT = {
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_USAGE_STATS_REPORT_URL": "",
    "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",  # on Linux too, this means loopback only
    "RAY_AUTH_MODE": "token",
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",  # or `uv run` has the working folder uploaded
    "RAY_ACCEL_ENV_VAR_OVERRIDE_ON_ZERO": "0",
    "RAY_worker_niceness": "0",  # or deals would run at a low priority; actors lower that of their other work
}
# Actors make and drop cubes all day. Left to itself, glibc returns each to the system and faults it in again.
ALLOCATOR = {
    "MALLOC_MMAP_THRESHOLD_": str(32 * 2**20),
    "MALLOC_ARENA_MAX": "1",  # or memory that one of an actor's threads frees would be of no use to the others
    "MALLOC_TRIM_THRESHOLD_": str(128 * 2**20),
}
_LONGEST_TEMP_PATH = 20  # Ray's sockets go under it, and a socket's path holds about 100 bytes
_OBJECT_STORE_BYTES = 512 * 2**20  # only calls in flight pass through it


@contextmanager
def private_home(on_loopback: bool = True) -> Iterator[Path]:
    """Ray may be imported inside this, and must be shut down before it ends. The token is $RAY_AUTH_TOKEN's, if set."""
    if "ray" in sys.modules:
        raise RuntimeError("ray was imported before livexva could keep it on loopback")
    temp = tempfile.gettempdir()
    home = Path(tempfile.mkdtemp(prefix="xva", dir=temp if len(temp) <= _LONGEST_TEMP_PATH else "/tmp"))
    (home / "ray_bootstrap_config.yaml").write_text("provider: {type: local}\n")
    # Actors must still find the user's packages and compiled kernels.
    os.environ.setdefault("PYTHONUSERBASE", site.getuserbase())
    os.environ.setdefault("XDG_CACHE_HOME", str(Path.home() / ".cache"))
    os.environ.setdefault("RAY_AUTH_TOKEN", secrets.token_hex(32))
    os.environ.update(_ENVIRONMENT | ALLOCATOR, HOME=str(home))
    if not on_loopback:
        del os.environ["RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER"]

    command = [sys.executable, "-m", "livexva_workers.reaper", str(home)]
    reaper = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, start_new_session=True)
    try:
        yield home
    finally:
        reaper.communicate()


@contextmanager
def running_ray(address: str, cpus: int) -> Iterator[None]:
    """Joins the cluster at `address`, or with none runs a private Ray on loopback. Call it once, from the main thread:
    Ray's processes die with the thread that started them, which is what stops them when this process is killed."""
    with private_home(not address or is_loopback(address)) as home:
        import ray

        own = {"num_cpus": cpus, "num_gpus": 0, "object_store_memory": _OBJECT_STORE_BYTES, "_temp_dir": str(home)}
        try:
            ray.init(
                address=address or "local",
                include_dashboard=False,
                logging_level=logging.ERROR,
                log_to_driver=False,
                **({} if address else own),  # type: ignore[arg-type]
            )
            yield
        finally:
            # The cluster file must outlive every process that might look for it.
            ray.shutdown(wait_for_processes=True)
