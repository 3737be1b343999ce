"""The web server: its addresses, and how it starts and stops."""

import asyncio
import errno
import os
import socket
from collections.abc import Callable, Coroutine
from contextlib import suppress
from pathlib import Path
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

import kpension as kp
from kpension.explorer import saving
from kpension.explorer.comparing import Comparer, Comparison
from kpension.explorer.fonts import korean_font
from kpension.explorer.guard import LOOPBACK, Guard
from kpension.explorer.page import Page, Setup, language_of
from kpension.explorer.worker import WorkerError
from kpension.files.messages import message, translated

_BAD_REQUEST, _NOT_FOUND = 400, 404


def listening(port: int) -> socket.socket:
    """On this machine only. Port 0 is any that is free."""
    listener = socket.socket()
    # On Windows the same option would let two programs share the port.
    reuse = "SO_EXCLUSIVEADDRUSE" if os.name == "nt" else "SO_REUSEADDR"
    listener.setsockopt(socket.SOL_SOCKET, getattr(socket, reuse), 1)
    try:
        listener.bind((LOOPBACK, port))
        listener.listen()
    except (OSError, OverflowError) as error:
        listener.close()
        if isinstance(error, OSError) and error.errno == errno.EADDRINUSE:
            cause = message("another program is using port {port}", port=port)
        else:
            cause = message("port {port} may not be used", port=port)
        raise kp.InputError(
            message("--port: {cause}; give another, or 0 for any free one", cause=cause)
        ) from None
    return listener


def serve(setup: Setup, listener: socket.socket, when_ready: Callable[[str], None]) -> None:
    """Until Ctrl-C. `when_ready` is given the page's address."""
    port = listener.getsockname()[1]
    comparer = Comparer(setup.calculator)

    class Server(uvicorn.Server):
        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            # Otherwise it would wait for the calculations under way.
            comparer.stop()
            await super().shutdown(sockets)

    app = Guard(_app(setup, comparer), port)
    config = uvicorn.Config(app, lifespan="off", ws="none", proxy_headers=False, log_level="error")
    try:
        when_ready(f"http://{LOOPBACK}:{port}/")
        Server(config).run([listener])
    finally:
        comparer.stop()


def _app(setup: Setup, comparer: Comparer) -> Starlette:
    async def whole_page(request: Request) -> Response:
        return HTMLResponse(Page.at(request.query_params, setup).whole())

    async def results(request: Request) -> Response:
        """A refusal is an answer like any other, and the page keeps what it has."""
        compare = comparer.exact if "exact" in request.query_params else comparer.quick
        try:
            page = Page.at(request.query_params, setup)
            comparison = await _while_wanted(compare(page.question), request)
        except (kp.InputError, WorkerError) as error:
            lang = language_of(request.query_params, setup)
            return JSONResponse({"refusal": translated(error, lang)})
        if comparison is None:
            return Response()
        return JSONResponse({"html": page.results(comparison), "exact": comparison.is_exact})

    async def save(request: Request) -> Response:
        """A download. The server itself writes no file."""
        page = Page.at(request.query_params, setup)
        for case in saving.cases_to_save(page.question):
            if (name := saving.file_name(case)) == request.path_params["name"]:
                headers = {"Content-Disposition": f'attachment; filename="{name}"'}
                text = saving.scenario_file(case, page.base)
                return Response(text, media_type="application/toml", headers=headers)
        return Response(status_code=_NOT_FOUND)

    def font(request: Request) -> Response:
        return Response(korean_font(request.url.path == "/bold.ttf"), media_type="font/ttf")

    def bad_address(request: Request, error: Exception) -> Response:
        lang = language_of(request.query_params, setup)
        return PlainTextResponse(translated(error, lang), _BAD_REQUEST)

    routes = [
        Route("/", whole_page),
        Route("/results", results),
        Route("/save/{name}", save),
        Route("/regular.ttf", font),
        Route("/bold.ttf", font),
        Mount("/static", StaticFiles(directory=Path(__file__).parent / "static")),
    ]
    return Starlette(routes=routes, exception_handlers={kp.InputError: bad_address})


async def _while_wanted(
    work: Coroutine[Any, Any, Comparison], request: Request
) -> Comparison | None:
    """The page hangs up when a control moves again. The work is then dropped, and gives None."""

    async def cancel_when_hung_up() -> None:
        while (await request.receive())["type"] != "http.disconnect":
            pass
        working.cancel()

    working = asyncio.create_task(work)
    watching = asyncio.create_task(cancel_when_hung_up())
    try:
        with suppress(asyncio.CancelledError):
            return await working
        return None
    finally:
        watching.cancel()
