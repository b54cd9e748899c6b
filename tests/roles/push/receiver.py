"""A webhook's far end on loopback, which checks signatures with Standard Webhooks' own library."""

import asyncio
import socket
from base64 import b64encode
from contextlib import asynccontextmanager, suppress

from standardwebhooks import Webhook

SECRET = "whsec_" + b64encode(b"a key for the tests, and no more").decode()


class Receiver:
    """It holds its port from the start, and refuses connections until it is `up`."""

    def __init__(self, secret=SECRET, tls=None):
        self._verifier, self._tls = Webhook(secret), tls
        self._socket = socket.socket()
        self._socket.bind(("127.0.0.1", 0))
        scheme = "https" if tls else "http"
        self.url = f"{scheme}://127.0.0.1:{self._socket.getsockname()[1]}/hook?key=private"
        self.answers = []
        """For the next requests: a status with any headers, or None to say nothing."""
        self.requests = []
        self.taken = []

    def settings(self, name, *more, secret=SECRET):
        lines = f'url = "{self.url}"', f'secret = "{secret}"', *more
        return "".join(f"webhooks.{name}.{line}\n" for line in lines)

    def once_each(self):
        """As a receiver should: without the repeats of a webhook-id."""
        return list(dict(self.taken).values())

    @asynccontextmanager
    async def up(self):
        server = await asyncio.start_server(self._serve, sock=self._socket, ssl=self._tls)
        try:
            yield self
        finally:
            server.close()

    async def _serve(self, reader, writer):
        with suppress(asyncio.IncompleteReadError, ConnectionError):
            while True:
                _, *lines = (await reader.readuntil(b"\r\n\r\n")).decode().strip().split("\r\n")
                headers = {k.lower(): v for k, v in (line.split(": ", 1) for line in lines)}
                body = await reader.readexactly(int(headers["content-length"]))
                message = headers["webhook-id"], self._verifier.verify(body, headers)
                self.requests.append(message)
                if answer := self.answers.pop(0) if self.answers else "200 OK":
                    if answer.startswith("2"):
                        self.taken.append(message)
                    writer.write(f"HTTP/1.1 {answer}\r\nContent-Length: 2\r\n\r\nok".encode())
        writer.close()
