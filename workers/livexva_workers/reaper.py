"""Clears up after Ray, however its driver ends: python -m livexva_workers.reaper FOLDER

When the driver is killed, Ray's main processes die with it, but their helpers linger for a minute. This process holds
a pipe from the driver; when the pipe closes, it kills what is left of that Ray and removes its folder.
"""

import contextlib
import select
import shutil
import sys

import psutil

_POLL_SECONDS = 0.5


def _is_rays(process: psutil.Process, folder: str) -> bool:
    with contextlib.suppress(psutil.Error):
        return process.name().startswith("ray::") or any(folder in part for part in process.cmdline())
    return False


def reap(folder: str) -> None:
    driver, seen = psutil.Process().parent(), set[psutil.Process]()
    while driver and not select.select([sys.stdin], [], [], _POLL_SECONDS)[0]:
        with contextlib.suppress(psutil.Error):
            new = set(driver.children(recursive=True)) - seen - {psutil.Process()}
            seen = {process for process in seen if process.is_running()} | {p for p in new if _is_rays(p, folder)}
    for process in seen:
        with contextlib.suppress(psutil.Error):
            process.kill()
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    reap(sys.argv[1])
