"""The routes of the local page."""

import hashlib
from pathlib import Path
from typing import Any, Literal

from pydantic_core import to_json
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.routing import Route

from rfexposure.errors import InputError, Problem, quoted
from rfexposure.files import DOCUMENT_LIMIT_MB
from rfexposure.readers.device_file import LIMIT_MB
from rfexposure.web import arrangement, exhibits, jobs, manual, preview, review
from rfexposure.web.guard import OwnOriginOnly, body_of, parts_of, refusal
from rfexposure.web.offers import offers
from rfexposure.web.ranges import antenna_ranges
from rfexposure.web.workers import Workers

_OFFICE = "application/vnd.openxmlformats-officedocument"
# Not from the system's table, which on Windows can give a script the type of plain text.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".yaml": "text/plain",
    ".md": "text/markdown",
    ".pdf": "application/pdf",
    ".docx": f"{_OFFICE}.wordprocessingml.document",
    ".xlsx": f"{_OFFICE}.spreadsheetml.sheet",
}
_STATIC = {path.name: path for path in Path(__file__).with_name("static").iterdir()}
_FORMATS = (".pdf", ".docx", ".xlsx", ".html", ".md")
_MOST_DOCUMENTS = 40
_KEPT_AUDITS = 2


def _json(document: object) -> Response:
    return Response(to_json(document), media_type="application/json")


def _download(data: bytes, name: str, media_type: str) -> Response:
    return Response(data, media_type=media_type, headers={"Content-Disposition": f'attachment; filename="{name}"'})


def _workers(request: Request) -> Workers:
    workers: Workers = request.app.state.workers
    return workers


async def _static(request: Request) -> Response:
    if not (path := _STATIC.get(request.path_params.get("name", "index.html"))):
        raise HTTPException(404, "There is no such page.")
    return Response(path.read_bytes(), media_type=_TYPES[path.suffix])


async def _guide(request: Request) -> Response:
    return RedirectResponse("/manual/docs/guide.md")


async def _manual(request: Request) -> Response:
    name, files = request.path_params["name"], manual.manual_files()
    if not (path := files.get(name)):
        raise HTTPException(404, "There is no such page.")
    if path.suffix == ".md":
        return HTMLResponse(await run_in_threadpool(manual.manual_page, name, files))
    return Response(path.read_bytes(), media_type=_TYPES[path.suffix])


async def _progress(request: Request) -> Response:
    return _json(_workers(request).progress(request.query_params.get("job", "")))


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
    size = request.query_params.get("original_bytes")
    original, data = await parts_of(request, LIMIT_MB * (2 if size else 1), size or "0")
    return _download(await run_in_threadpool(jobs.saved, data, original), "device.yaml", "application/yaml")


async def _open(request: Request) -> Response:
    query, data = request.query_params, await body_of(request, DOCUMENT_LIMIT_MB)
    given = query.get("name", "pasted table"), query.get("encoding") or None, query.getlist("column")
    return _json(await _workers(request).run(request, jobs.opened, data, *given))


async def _import(request: Request) -> Response:
    query = request.query_params
    names, sizes = query.getlist("name"), query.getlist("bytes")
    *documents, device = await parts_of(request, DOCUMENT_LIMIT_MB, *sizes)
    if len(names) != len(sizes) or len(names) > _MOST_DOCUMENTS:
        raise InputError(f"Give at most {_MOST_DOCUMENTS} documents at once, each with its `name` and `bytes`.")
    given = [*zip(names, documents, strict=True)], device, query.get("encoding") or None, query.getlist("column")
    return _json(await _workers(request).run_at_desk(request, preview.preview, *given))


async def _arrange(request: Request) -> Response:
    return _json(await run_in_threadpool(arrangement.arranged, await body_of(request, 2 * LIMIT_MB)))


async def _page(request: Request) -> Response:
    query, data = request.query_params, await body_of(request, DOCUMENT_LIMIT_MB)
    if not (number := query.get("page", "1")).isdecimal():
        raise InputError("`page` must be a whole number, from 1.")
    given = data, int(number[:9]), query.get("name", "document")
    return Response(await _workers(request).run(request, review.picture, *given), media_type=_TYPES[".png"])


def _paper(request: Request) -> Literal["letter", "a4"]:
    if (paper := request.query_params.get("paper", "letter")) not in {"letter", "a4"}:
        raise InputError(f"{quoted(paper)} is not a size of `paper`. Use letter or a4.")
    return "a4" if paper == "a4" else "letter"


def _suffix(name: str, status: int) -> str:
    if f".{name}" not in _FORMATS:
        raise HTTPException(status, f"{quoted(f'.{name}')} is not a format. Use pdf, docx, xlsx, html or md.")
    return f".{name}"


async def _order(request: Request) -> exhibits.Order:
    query, paper = request.query_params, _paper(request)
    sizes = query.get("logo_bytes", "0"), query.get("template_bytes", "0")
    logo, template, device = await parts_of(request, 2 * LIMIT_MB, *sizes)
    return exhibits.Order(device, logo, template, paper, "max_gains" in query)


async def _report(request: Request) -> Response:
    suffix = _suffix(request.path_params["format"], 404)
    made = await _workers(request).run_at_desk(request, exhibits.exhibit, await _order(request), suffix)
    return _download(made, f"exhibit{suffix}", _TYPES[suffix])


async def _exhibits(request: Request) -> Response:
    suffixes = [_suffix(each, 422) for each in dict.fromkeys(request.query_params.getlist("format") or ["pdf"])]
    made = await _workers(request).run_at_desk(request, exhibits.archive, await _order(request), suffixes)
    return _download(made, "exhibits.zip", "application/zip")


async def _audit(request: Request) -> Response:
    query, data, workers = request.query_params, await body_of(request, DOCUMENT_LIMIT_MB), _workers(request)
    given = query.get("name", "document"), tuple(query.getlist("rules")), query.get("population")
    paper, kept = _paper(request), request.app.state.audits
    # A scan takes minutes to read, and its memo and marked copy need the same audit again.
    key = hashlib.sha256(data).digest(), given
    document = kept.pop(key, None) or await workers.run_at_desk(request, review.audited, data, *given)
    kept[key] = document
    for old in [*kept][:-_KEPT_AUDITS]:
        del kept[old]
    if "memo" in query:
        return _download(await workers.run(request, review.memo_pdf, document, paper), "memo.pdf", _TYPES[".pdf"])
    if "marked" in query:
        return _download(await workers.run(request, review.marked_pdf, document), "marked.pdf", _TYPES[".pdf"])
    return Response(await workers.run(request, review.shown, document, data), media_type="application/json")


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
    posts |= {"import": _import, "arrange": _arrange, "page": _page, "exhibits": _exhibits}
    routes = [
        Route("/", _static),
        Route("/static/{name}", _static),
        Route("/guide", _guide),
        Route("/manual/{name:path}", _manual),
        Route("/api/start", _start),
        Route("/api/progress", _progress),
        Route("/api/report/{format}", _report, methods=["POST"]),
        *(Route(f"/api/{name}", endpoint, methods=["POST"]) for name, endpoint in posts.items()),
    ]
    handlers: dict[Any, Any] = dict.fromkeys([InputError, HTTPException, ClientDisconnect, Exception], _refuse)
    app = Starlette(routes=routes, middleware=[Middleware(OwnOriginOnly)], exception_handlers=handlers)
    app.state.workers, app.state.audits = Workers(), {}
    return app
