"""One attempt at one URL, signed as Standard Webhooks (standardwebhooks.com)."""

import asyncio
import hmac
import ssl
import time
from base64 import b64encode
from contextlib import aclosing
from hashlib import sha256

import httpx

from gateway import __version__
from gateway.config.push import Webhook

_ANSWER_BYTES = 64 * 1024


class NotTaken(Exception):
    """Says why, with neither the URL nor the answer's text: either may hold a secret."""


class Endpoint:
    def __init__(self, webhook: Webhook, tls: ssl.SSLContext) -> None:
        self._webhook = webhook
        self._keys = webhook.keys
        # A bare transport follows no redirect, takes no proxy or cookie, and logs no URL.
        self._transport = httpx.AsyncHTTPTransport(verify=tls)

    async def aclose(self) -> None:
        await self._transport.aclose()

    async def post(self, body: bytes) -> None:
        """Raises NotTaken."""
        request = httpx.Request("POST", self._webhook.url, headers=self._signed(body), content=body)
        seconds = self._webhook.timeout_seconds
        try:
            async with asyncio.timeout(seconds):
                answer = await self._transport.handle_async_request(request)
                await _discard(answer)
        except TimeoutError:
            raise NotTaken(f"no answer within {seconds:g} s") from None
        except httpx.ConnectError as error:
            raise NotTaken(f"cannot connect: {error}") from None
        except (httpx.HTTPError, OSError) as error:
            raise NotTaken(f"the connection failed: {type(error).__name__}") from None
        if not answer.is_success:
            hint = ", and redirects are not followed" if answer.is_redirect else ""
            raise NotTaken(f"it answered {answer.status_code}{hint}")

    def _signed(self, body: bytes) -> dict[str, str]:
        # From the content, so that a repeat has the same id after any restart or restore.
        name, now = f"msg_{sha256(body).hexdigest()[:32]}", int(time.time())
        signed = f"{name}.{now}.".encode() + body
        signatures = (b64encode(hmac.digest(key, signed, sha256)).decode() for key in self._keys)
        return {
            "content-type": "application/json",
            "user-agent": f"cta-crra-gateway/{__version__}",
            "webhook-id": name,
            "webhook-timestamp": str(now),
            "webhook-signature": " ".join(f"v1,{signature}" for signature in signatures),
        }


async def _discard(answer: httpx.Response) -> None:
    """An answer that is read to its end leaves the connection open for the next message."""
    async with aclosing(answer):
        async for _ in answer.aiter_raw():
            if answer.num_bytes_downloaded > _ANSWER_BYTES:
                break
