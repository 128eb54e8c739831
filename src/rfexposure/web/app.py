"""The routes of the local page."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import anyio
import anyio.to_process
from pydantic_core import to_json
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from rfexposure.errors import InputError, Problem, quoted
from rfexposure.exhibit.document import Options
from rfexposure.files import DOCUMENT_LIMIT_MB
from rfexposure.readers.device_file import LIMIT_MB
from rfexposure.web import jobs
from rfexposure.web.guard import OwnOriginOnly, body_of, refusal
from rfexposure.web.offers import offers
from rfexposure.web.ranges import antenna_ranges

Answer = TypeVar("Answer")
_OFFICE = "application/vnd.openxmlformats-officedocument"
# Not from the system's table, which on Windows can give a script the type of plain text.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".md": "text/markdown",
    ".pdf": "application/pdf",
    ".docx": f"{_OFFICE}.wordprocessingml.document",
    ".xlsx": f"{_OFFICE}.spreadsheetml.sheet",
}
_STATIC = {path.name: path for path in Path(__file__).with_name("static").iterdir()}
_MOST_SECONDS = 600
_MOST_WORKERS = 6


def _json(document: object) -> Response:
    return Response(to_json(document), media_type="application/json")


def _download(data: bytes, name: str, media_type: str) -> Response:
    return Response(data, media_type=media_type, headers={"Content-Disposition": f'attachment; filename="{name}"'})


async def _apart(request: Request, job: Callable[..., Answer], *args: Any) -> Answer:
    """In another process, where a slow document cannot hold up other requests, nor a damaged one end the server."""
    try:
        with anyio.fail_after(_MOST_SECONDS):
            return await anyio.to_process.run_sync(job, *args, cancellable=True, limiter=request.app.state.workers)
    except (TimeoutError, anyio.BrokenWorkerProcess):
        raise InputError("The file could not be worked through. It may be damaged, or too large.") from None


async def _static(request: Request) -> Response:
    if not (path := _STATIC.get(request.path_params.get("name", "index.html"))):
        raise HTTPException(404, "There is no such page.")
    return Response(path.read_bytes(), media_type=_TYPES[path.suffix])


async def _start(request: Request) -> Response:
    return _json(jobs.start())


async def _evaluate(request: Request) -> Response:
    query, data = request.query_params, await body_of(request, LIMIT_MB)
    overrides = query.getlist("rules"), query.get("population"), query.get("distance")
    return await run_in_threadpool(lambda: _json(jobs.evaluated(data, *overrides).to_dict()))


async def _view(request: Request) -> Response:
    return _json(await run_in_threadpool(jobs.shown, await body_of(request, LIMIT_MB)))


async def _gains(request: Request) -> Response:
    return _json(await run_in_threadpool(jobs.gains, await body_of(request, LIMIT_MB)))


async def _cures(request: Request) -> Response:
    return _json(await run_in_threadpool(offers, await body_of(request, LIMIT_MB)))


async def _ranges(request: Request) -> Response:
    return _json(await run_in_threadpool(antenna_ranges, await body_of(request, LIMIT_MB)))


async def _save(request: Request) -> Response:
    data = await run_in_threadpool(jobs.saved, await body_of(request, LIMIT_MB))
    return _download(data, "device.yaml", "application/yaml")


async def _open(request: Request) -> Response:
    query, data = request.query_params, await body_of(request, DOCUMENT_LIMIT_MB)
    name = query.get("name", "pasted table")
    return _json(await _apart(request, jobs.opened, data, name, query.get("encoding") or None, query.getlist("column")))


async def _report(request: Request) -> Response:
    query, suffix = request.query_params, f".{request.path_params['format']}"
    paper, logo_bytes = query.get("paper", "letter"), query.get("logo_bytes", "0")
    if suffix not in {".pdf", ".docx", ".xlsx", ".html", ".md"}:
        raise HTTPException(404, f"{quoted(suffix)} is not a format. Use pdf, docx, xlsx, html or md.")
    if paper not in {"letter", "a4"} or not logo_bytes.isdecimal():
        raise InputError("`paper` must be letter or a4, and `logo_bytes` a whole number.")
    data, split = await body_of(request, 2 * LIMIT_MB), int(logo_bytes[:9])
    options = Options("a4" if paper == "a4" else "letter")
    made = await _apart(request, jobs.report, data[split:], data[:split], suffix, options, "max_gains" in query)
    return _download(made, f"exhibit{suffix}", _TYPES[suffix])


async def _audit(request: Request) -> Response:
    query, data = request.query_params, await body_of(request, DOCUMENT_LIMIT_MB)
    given = query.get("name", "document"), query.getlist("rules"), query.get("population")
    made = await _apart(request, jobs.audited, data, *given, "memo" in query)
    return (
        _download(made, "memo.pdf", _TYPES[".pdf"])
        if "memo" in query
        else Response(made, media_type="application/json")
    )


async def _refuse(request: Request, error: Exception) -> Response:
    if isinstance(error, InputError):
        return refusal(422, *error.problems)
    if isinstance(error, HTTPException):
        return refusal(error.status_code, Problem(error.detail))
    if isinstance(error, ClientDisconnect):
        return Response(status_code=400)
    return refusal(500, Problem(f"rfexposure has a fault ({error!r}). Please report it."))


def create_app() -> Starlette:
    posts = {"evaluate": _evaluate, "view": _view, "gains": _gains, "save": _save, "open": _open, "audit": _audit}
    posts |= {"cures": _cures, "ranges": _ranges}
    routes = [
        Route("/", _static),
        Route("/static/{name}", _static),
        Route("/api/start", _start),
        Route("/api/report/{format}", _report, methods=["POST"]),
        *(Route(f"/api/{name}", endpoint, methods=["POST"]) for name, endpoint in posts.items()),
    ]
    handlers: dict[Any, Any] = dict.fromkeys([InputError, HTTPException, ClientDisconnect, Exception], _refuse)
    app = Starlette(routes=routes, middleware=[Middleware(OwnOriginOnly)], exception_handlers=handlers)
    app.state.workers = anyio.CapacityLimiter(_MOST_WORKERS)
    return app
