"""Long work runs in another process, which tells its progress and is ended when nobody waits for it any more.

A slow document then cannot hold up other requests, nor a damaged one end the server.
"""

import contextlib
import json
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import anyio
import anyio.to_process
from starlette.requests import ClientDisconnect, Request

from rfexposure.errors import InputError

Answer = TypeVar("Answer")
_MOST_SECONDS = 600
_MOST_WORKERS = 6


class Desk(NamedTuple):
    """A job's own folder. The server removes it, since a process that is ended cannot."""

    folder: Path

    def tell(self, step: int, steps: int, done: int = 0, pages: int = 0) -> None:
        """A step is one document of several. Only numbers are told, so any request may ask for them."""
        with contextlib.suppress(OSError):
            state = {"step": step, "steps": steps, "done": done, "pages": pages}
            (self.folder / "progress").write_text(json.dumps(state), encoding="utf-8")

    def progress(self) -> dict[str, int]:
        try:
            return dict(json.loads((self.folder / "progress").read_bytes()))
        except (OSError, ValueError):  # Not yet written, or being written.
            return {}


class Workers:
    def __init__(self) -> None:
        self._limiter = anyio.CapacityLimiter(_MOST_WORKERS)
        self._desks: dict[str, Desk] = {}

    def progress(self, job: str) -> dict[str, int]:
        return desk.progress() if (desk := self._desks.get(job)) else {}

    async def run_at_desk(self, request: Request, job: Callable[..., Answer], *args: Any) -> Answer:
        """The job gets a `Desk` first. The request's `job` names it for `progress`."""
        name = request.query_params.get("job", "")
        with tempfile.TemporaryDirectory(prefix="rfexposure-", ignore_cleanup_errors=True) as folder:
            desk = Desk(Path(folder))
            if name:
                self._desks[name] = desk
            try:
                return await self.run(request, job, desk, *args)
            finally:
                self._desks.pop(name, None)

    async def run(self, request: Request, job: Callable[..., Answer], *args: Any) -> Answer:
        """The request's body must have been read."""

        async def end_with_the_connection() -> None:
            while (await request.receive())["type"] != "http.disconnect":
                pass
            group.cancel_scope.cancel()

        # Raised outside the task group, which would wrap it.
        failure: Exception = ClientDisconnect()
        async with anyio.create_task_group() as group:
            group.start_soon(end_with_the_connection)
            try:
                with anyio.fail_after(_MOST_SECONDS):
                    return await anyio.to_process.run_sync(job, *args, cancellable=True, limiter=self._limiter)
            except TimeoutError:
                cure = "Extract the pages that matter, or use the command line, which has no limit."
                failure = InputError(f"The work was stopped after {_MOST_SECONDS // 60} minutes. {cure}")
            except anyio.BrokenWorkerProcess:
                failure = InputError("The file could not be worked through. It may be damaged, or too large.")
            except Exception as error:
                failure = error
            finally:
                group.cancel_scope.cancel()
        raise failure
