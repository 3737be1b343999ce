"""Only the explorer's own page may ask the server for anything, and it may load nothing else."""

from dataclasses import dataclass

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"
_FORBIDDEN = 403
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; "
        "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    # Results may be of confidential careers, so the browser must not keep them on disk.
    "Cache-Control": "no-store",
}


@dataclass(frozen=True)
class Guard:
    """It stands in front of the app. The page uses no websocket, so all of those are refused."""

    app: ASGIApp
    port: int

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(part: Message) -> None:
            if part["type"] == "http.response.start":
                MutableHeaders(scope=part).update(_HEADERS)
            await send(part)

        if scope["type"] != "http":
            await send({"type": "websocket.close"})
        elif self._is_own(Headers(scope=scope)):
            await self.app(scope, receive, send_with_headers)
        else:
            await Response(status_code=_FORBIDDEN)(scope, receive, send_with_headers)

    def _is_own(self, headers: Headers) -> bool:
        """Another site's name can be made to point here, so the Host is checked as well."""
        host = headers.get("host", "")
        port = "" if self.port == 80 else f":{self.port}"
        return (
            host in (f"{LOOPBACK}{port}", f"localhost{port}")
            and headers.get("origin") in (None, f"http://{host}")
            # "none" is an address that the user typed, or that the command opened.
            and headers.get("sec-fetch-site") in (None, "none", "same-origin")
        )
