"""Only this machine's own page may use the server, and only with bodies of a bounded size."""

import itertools

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from rfexposure.errors import InputError, Problem
from rfexposure.files import MEGABYTE

_HOSTS = {"127.0.0.1", "localhost"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def refusal(status: int, *problems: Problem) -> JSONResponse:
    errors = [{"text": str(each), "message": each.message, "place": each.place, "path": each.path} for each in problems]
    return JSONResponse({"format": 1, "errors": errors}, status)


class OwnOriginOnly:
    """A foreign Host is another site's name pointed at this machine; a foreign Origin is its script."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        headers = Headers(scope=scope)
        host = headers.get("host", "")
        name, _, port = host.lower().partition(":")
        own = name in _HOSTS and (not port or port.isdecimal()) and headers.get("origin") in {None, f"http://{host}"}

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = (
            self.app
            if own
            else refusal(403, Problem("Only the page that `rfexposure serve` opens may use this server."))
        )
        return await app(scope, receive, send_with_headers)


async def body_of(request: Request, limit_mb: int) -> bytes:
    """Refused by its declared length before any of it is read, and else as soon as it passes the limit."""
    too_large = HTTPException(413, f"The file is larger than the limit of {limit_mb} MB. Split it into parts.")
    if int(request.headers.get("content-length", 0)) > limit_mb * MEGABYTE:
        raise too_large
    data = bytearray()
    async for chunk in request.stream():
        data += chunk
        if len(data) > limit_mb * MEGABYTE:
            raise too_large
    return bytes(data)


async def parts_of(request: Request, limit_mb: int, *sizes: str) -> list[bytes]:
    """A body of several files, end to end: one for each of the `sizes`, and then the rest."""
    data = await body_of(request, limit_mb)
    if not all(size.isdecimal() and len(size) < 10 for size in sizes) or sum(map(int, sizes)) > len(data):
        raise InputError("The sizes in the query must be whole numbers of bytes that the body holds.")
    edges = [0, *itertools.accumulate(map(int, sizes)), len(data)]
    return [data[start:end] for start, end in itertools.pairwise(edges)]
