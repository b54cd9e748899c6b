"""Who the gateway is to the brokers: TLS, and SASL with SCRAM, PLAIN or OAUTHBEARER."""

import asyncio
import math
import ssl
import time
from collections.abc import Awaitable, Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote_plus

from aiokafka.conn import ScramAuthenticator
from aiokafka.protocol.admin import SaslAuthenticateRequest, SaslHandShakeRequest

from gateway import text
from gateway.config import Config
from gateway.config.tls import client_context
from gateway.errors import GatewayError
from gateway.log.port import LogError

_TOKEN_SECONDS = 300
"""The life of a token whose issuer does not state it."""
_RETRY_SECONDS = 5


class Denied(Exception):
    """The broker refused the login."""


class Security:
    def __init__(self, config: Config) -> None:
        """Raises GatewayError for a file that cannot be used."""
        self.client_id = config.topic_prefix
        self._config = config
        self._kafka = kafka = config.kafka
        files = kafka.ca_file, kafka.cert_file, kafka.key_file, kafka.key_password
        self.tls = client_context(config, "kafka", *files) if kafka.encrypted else None
        self._password = ""
        if kafka.password:
            self._password = kafka.password.get_secret_value()
        elif kafka.password_file:
            self._password = self._read("password_file", kafka.password_file, GatewayError)
        if kafka.token_file:
            self._read("token_file", kafka.token_file, GatewayError)
        self._token = ""
        self._renew_at = self._expires_at = -math.inf
        self._asking = asyncio.Lock()

    @property
    def refusal(self) -> str:
        if self._kafka.mechanism == "OAUTHBEARER":
            return "refused the token; check its issuer, scope and expiry, and kafka.mechanism"
        return (
            f"refused the user {self._kafka.username};"
            " check kafka.username, its password and kafka.mechanism"
        )

    async def secret(self) -> str | None:
        """The password or the current token; None with no SASL. Raises LogError."""
        if self._kafka.token_file:  # Somebody else renews it.
            return self._read("token_file", self._kafka.token_file, LogError).strip()
        if not self._kafka.token_url:
            return self._password if self._kafka.username else None
        async with self._asking:
            if (now := time.monotonic()) > self._renew_at:
                try:
                    self._token, life = await self._ask_for_token(self._kafka.token_url)
                    self._renew_at, self._expires_at = now + life / 2, now + life
                except LogError:
                    if now > self._expires_at:
                        raise
                    self._renew_at = min(time.monotonic() + _RETRY_SECONDS, self._expires_at)
            return self._token

    async def log_in(self, ask: Callable[[Any], Awaitable[Any]], secret: str) -> float:
        """Returns for how many seconds the broker accepts it. Raises Denied."""
        kafka = self._kafka

        async def say(payload: bytes) -> Any:
            if (answer := await ask(SaslAuthenticateRequest(payload))).error_code:
                raise Denied
            return answer

        if (await ask(SaslHandShakeRequest(kafka.mechanism))).error_code:
            raise Denied
        if kafka.mechanism == "PLAIN":
            answer = await say(f"\0{kafka.username}\0{secret}".encode())
        elif kafka.mechanism == "OAUTHBEARER":
            pairs = {"auth": f"Bearer {secret}"} | kafka.token_extensions
            fields = "".join(f"{name}={value}\1" for name, value in pairs.items())
            answer = await say(f"n,,\1{fields}\1".encode())
            if answer.sasl_auth_bytes:  # RFC 7628: a challenge here is the reason for a refusal.
                raise Denied
        else:
            scram = ScramAuthenticator(
                loop=asyncio.get_running_loop(),
                sasl_plain_username=kafka.username,
                sasl_plain_password=secret,
                sasl_mechanism=kafka.mechanism,
            )
            challenge = None
            while step := await scram.step(challenge):
                answer = await say(step[0])
                challenge = answer.sasl_auth_bytes
        return float(answer.session_lifetime_ms / 1000) or math.inf

    async def _ask_for_token(self, url: str) -> tuple[str, float]:
        """OAuth 2.0's client credentials grant."""
        import httpx

        kafka = self._kafka
        trusted = ssl.create_default_context()
        if kafka.ca_file:
            trusted.load_verify_locations(self._config.path(kafka.ca_file))
        form = {"grant_type": "client_credentials"}
        form |= {"scope": kafka.token_scope} if kafka.token_scope else {}
        client = quote_plus(kafka.username or ""), quote_plus(self._password)
        try:
            async with httpx.AsyncClient(verify=trusted, timeout=kafka.timeout_seconds / 4) as http:
                response = await http.post(url, data=form, auth=client)
            if not response.is_success:
                raise LogError(
                    f"kafka.token_url answered {response.status_code};"
                    " check kafka.username, its password and kafka.token_scope"
                )
            grant = response.json()
            return str(grant["access_token"]), float(grant.get("expires_in") or _TOKEN_SECONDS)
        except httpx.HTTPError as error:
            raise LogError(f"kafka.token_url: {str(error) or 'no answer'}") from None
        except (ValueError, KeyError, TypeError):
            raise LogError("kafka.token_url: its answer holds no access token") from None

    def _read(self, setting: str, given: Path, failure: type[GatewayError]) -> str:
        path = self._config.path(given)
        try:
            return text.decode(path.read_bytes()).rstrip("\r\n")
        except (OSError, UnicodeDecodeError) as error:
            cause = getattr(error, "strerror", "not text")
            raise failure(f"kafka.{setting}: {path}: {cause}") from None
