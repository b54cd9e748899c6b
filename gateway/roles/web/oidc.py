"""OpenID Connect through Authlib: the code flow with PKCE, and from claims to a role."""

import ssl
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from prometheus_client import CollectorRegistry, Counter

from gateway import limits, text
from gateway.config import Config
from gateway.config.tls import client_context
from gateway.config.web import Provider
from gateway.roles.web.throttle import Allowance

OUTCOMES = "ok", "expired", "refused", "provider", "acr", "no_role"
_TIMEOUT_SECONDS = 10


class Failure(Exception):
    """`code` is for the sign-in page, and `cause` for the log."""

    def __init__(self, code: str, cause: str) -> None:
        self.code = code
        self.cause = cause


class Person(NamedTuple):
    account: str
    partner: str
    role: str
    name: str


def authorities(config: Config) -> dict[str, ssl.SSLContext]:
    """By provider. Raises GatewayError."""
    return {
        name: client_context(config, f"web.oidc.{name}", provider.ca_file)
        for name, provider in config.web.oidc.items()
    }


class SignIns:
    def __init__(self, config: Config, registry: CollectorRegistry) -> None:
        self._providers = config.web.oidc
        self._authorities = authorities(config)
        if self._providers:
            # Slow to import, and it warns of httpx on standard error, among the JSON logs.
            with warnings.catch_warnings(record=True):
                from authlib.integrations.starlette_client import OAuth
            self._oauth = OAuth
        self.allowance = Allowance(config.web.refusals_per_second)
        self.outcomes = Counter(
            "gateway_web_sign_ins_total",
            "Through an OpenID Connect provider.",
            ["outcome"],
            registry=registry,
        )
        for outcome in OUTCOMES:
            self.outcomes.labels(outcome)

    async def _client(self, name: str) -> Any:
        """A new one each time: sign-ins are rare, and the provider's keys are then never stale."""
        provider, secret = self._providers[name], self._providers[name].client_secret
        client = self._oauth().register(
            "provider",
            client_id=provider.client_id,
            client_secret=secret.get_secret_value() if secret else None,
            server_metadata_url=f"{provider.issuer.rstrip('/')}/.well-known/openid-configuration",
            client_kwargs={
                "scope": " ".join(dict.fromkeys(("openid", *provider.scope.split()))),
                "code_challenge_method": "S256",
                "timeout": _TIMEOUT_SECONDS,
                "verify": self._authorities[name],
            },
        )
        metadata = await client.load_server_metadata()
        if metadata.get("issuer", "").rstrip("/") != provider.issuer.rstrip("/"):
            raise Failure("provider", f"web.oidc.{name}.issuer: the provider gives another")
        # A provider may offer tokens that are not signed, or signed with our own secret.
        offered = metadata.get(key := "id_token_signing_alg_values_supported", ())
        metadata[key] = [one for one in offered if one != "none" and not one.startswith("HS")]
        return client

    async def begin(self, name: str, callback: str) -> tuple[str, str]:
        """Where to send the browser, and the attempt, which it must bring back: the state first."""
        with _asking(name):
            client, levels = await self._client(name), " ".join(self._providers[name].acr)
            # On a shared desk, the provider's own session may be the last person's.
            made = await client.create_authorization_url(
                callback, acr_values=levels, prompt="login"
            )
        return made["url"], ":".join((made["state"], made["nonce"], made["code_verifier"], name))

    async def finish(self, attempt: str, code: str, callback: str) -> Person:
        _, nonce, verifier, name = (*attempt.split(":"), "", "", "")[:4]
        if not (nonce and verifier and (provider := self._providers.get(name))):
            raise Failure("expired", "the attempt is not one of ours")
        with _asking(name):
            client = await self._client(name)
            tokens = await client.fetch_access_token(callback, code=code, code_verifier=verifier)
            expected = {
                "iss": {"essential": True, "value": client.server_metadata["issuer"]},
                "aud": {"essential": True, "value": provider.client_id},
            }
            claims = dict(await client.parse_id_token(tokens, nonce, expected))
            if claims.get("acr") not in provider.acr:
                raise Failure("acr", f"web.oidc.{name}.acr: the sign-in was of another level")
            needed = {*provider.name_claims, *(c for one in provider.users for c in one.claims)}
            lacking = not all(_values(claims, claim) for claim in needed)
            if lacking and client.server_metadata.get("userinfo_endpoint"):
                more = await client.userinfo(token=tokens)
                claims = dict(more) | claims if more.get("sub") == claims["sub"] else claims
        return _person(name, provider, claims)


@contextmanager
def _asking(name: str) -> Iterator[None]:
    """Whatever a provider sends, or fails to, it is one failed sign-in."""
    try:
        yield
    except Failure:
        raise
    except Exception as error:
        # The error's own words may quote a token, so only its kind and its OAuth code are kept.
        code = str(getattr(error, "error", ""))[:60]
        raise Failure(
            "provider", f"web.oidc.{name}: {type(error).__name__} {code}".strip()
        ) from None


def _person(name: str, provider: Provider, claims: Mapping[str, Any]) -> Person:
    for users in provider.users:
        if all(set(accepted) & set(_values(claims, c)) for c, accepted in users.claims.items()):
            words = " ".join(word for c in provider.name_claims for word in _values(claims, c))
            shown = text.printable(" ".join(words.split()) or str(claims["sub"]))
            account = text.printable(f"{name}:{claims['sub']}")
            return Person(account, users.partner, users.role, shown[: limits.NAME_LENGTH])
    raise Failure("no_role", f"web.oidc.{name}.users: none matches this person's claims")


def _values(found: Any, path: str) -> list[str]:
    """Those at a dotted path, through any list on the way. A claim's own name may hold dots."""
    if isinstance(found, list):
        return [value for item in found for value in _values(item, path)]
    if isinstance(found, Mapping):
        name, _, rest = (path, "", "") if path in found else path.partition(".")
        return _values(found.get(name), rest)
    if path or found is None:
        return []
    return [str(found).lower() if isinstance(found, bool) else str(found)]
