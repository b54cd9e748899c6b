"""The three calls that we make to a Confluent-compatible schema registry."""

import asyncio
import json
import ssl
from functools import cached_property
from typing import Any

import httpx

from gateway import limits
from gateway.config import Config
from gateway.config.tls import client_context
from gateway.errors import GatewayError, Refusal
from gateway.formats.avro.models import Schema, full_name
from gateway.formats.documents import parse_json

_MEDIA_TYPE = "application/vnd.schemaregistry.v1+json"
_HEADERS = {"Accept": _MEDIA_TYPE, "Content-Type": _MEDIA_TYPE, "Accept-Encoding": "identity"}
_CREDENTIALS = "check registry.username and registry.password"
_ADVICE = {401: _CREDENTIALS, 403: _CREDENTIALS, 409: "the subject holds an incompatible schema"}


class RegistryClient:
    """Each call takes a bounded time, and raises GatewayError if the registry fails it."""

    def __init__(self, config: Config) -> None:
        self._config = config
        self._settings = config.registry
        self._url = str(config.registry.url).rstrip("/")

    async def id_of(self, schema: Schema) -> int:
        """The subject is the record's name, since one topic carries every event type."""
        subject = full_name(schema)
        path = f"/subjects/{subject}" + "/versions" * self._settings.auto_register
        answer = await self._ask("POST", path, json.dumps({"schema": json.dumps(schema)}))
        if answer is None and self._settings.auto_register:
            raise self._failure(f"HTTP 404 for {path}; check registry.url")
        if answer is None:
            raise self._failure(f"{subject} is not registered as it stands in schemas/avro")
        if type(schema_id := answer.get("id")) is not int or not 0 <= schema_id < 2**31:
            raise self._failure(f"no schema id in its answer for {subject}")
        return schema_id

    async def schema(self, schema_id: int) -> dict[str, Any] | None:
        """The registry's entry, or None if it has none."""
        return await self._ask("GET", f"/schemas/ids/{schema_id}")

    async def _ask(self, method: str, path: str, body: str | None = None) -> dict[str, Any] | None:
        settings = self._settings
        secret = settings.password.get_secret_value() if settings.password else ""
        try:
            async with (
                httpx.AsyncClient(
                    auth=(settings.username, secret) if settings.username else None,
                    headers=_HEADERS,
                    verify=self._tls,
                    timeout=None,
                    trust_env=False,
                ) as client,
                asyncio.timeout(settings.timeout_seconds),
                client.stream(method, self._url + path, content=body) as response,
            ):
                return await self._answer(response, path)
        except TimeoutError:
            raise self._failure(f"no answer within {settings.timeout_seconds:g} s") from None
        except httpx.HTTPError as error:
            raise self._failure(f"cannot be reached: {error or type(error).__name__}") from None

    async def _answer(self, response: httpx.Response, path: str) -> dict[str, Any] | None:
        if (status := response.status_code) == 404:
            return None
        if status != 200:
            advice = f"; {_ADVICE[status]}" if status in _ADVICE else ""
            raise self._failure(f"HTTP {status} for {path}{advice}")
        content = bytearray()
        async for chunk in response.aiter_raw():
            content += chunk
            if len(content) > limits.MESSAGE_BYTES:
                raise self._failure(f"its answer is over {limits.MESSAGE_BYTES} bytes")
        try:
            answer = parse_json(bytes(content))
        except Refusal:
            answer = None
        if not isinstance(answer, dict):
            raise self._failure("its answer is not a JSON object; check registry.url")
        return answer

    @cached_property
    def _tls(self) -> ssl.SSLContext:
        return client_context(self._config, "registry", self._settings.ca_file)

    def _failure(self, cause: str) -> GatewayError:
        return GatewayError(f"schema registry {self._url}: {cause}")
