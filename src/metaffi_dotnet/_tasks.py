"""Joins .NET's tasks and asyncio, in both directions."""
from __future__ import annotations

import asyncio
import contextlib
import functools
import threading
from collections.abc import Awaitable
from typing import Any

from . import _native

_get_awaiter = _native.method("GetAwaiter")
_on_completed = _native.method("OnCompleted")
_get_result = _native.method("GetResult")
_is_completed = _native.getter("IsCompleted")

# A loop holds its tasks only weakly.
_running: set[asyncio.Future[Any]] = set()
_starting_own_loop = threading.Lock()


async def wait_for(awaitable: object) -> Any:
    awaiter = _get_awaiter(awaitable)
    if not _is_completed(awaiter):
        loop = asyncio.get_running_loop()
        ended = asyncio.Event()

        def wake() -> None:
            # The wait may have been cancelled, and its loop closed.
            with contextlib.suppress(RuntimeError):
                loop.call_soon_threadsafe(ended.set)

        _on_completed(awaiter, wake)
        await ended.wait()
    return _get_result(awaiter)


def start(awaitable: Awaitable[Any], loop: asyncio.AbstractEventLoop | None, completion: _native.Wrapper | None) -> bool:
    """Runs it for .NET, and says whether that is on the given loop. With no completion, asyncio reports a failure."""
    def begin() -> None:
        task = asyncio.ensure_future(awaitable)
        _running.add(task)
        task.add_done_callback(_running.discard)
        if completion is not None:
            task.add_done_callback(functools.partial(_finish, completion))

    chosen = awaitable.get_loop() if isinstance(awaitable, asyncio.Future) else loop
    if chosen is None or not chosen.is_running():
        with _starting_own_loop:
            chosen = _own_loop()
    chosen.call_soon_threadsafe(begin)
    return chosen is loop


def _finish(completion: _native.Wrapper, task: asyncio.Future[Any]) -> None:
    if task.cancelled():
        _native.cancel(completion)
    elif (error := task.exception()) is not None:
        _native.fail(completion, error)
    else:
        _native.succeed(completion, task.result())


@functools.cache
def _own_loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, name="metaffi_dotnet", daemon=True).start()
    return loop
