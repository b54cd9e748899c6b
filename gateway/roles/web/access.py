"""Tokens and the audit trail: what cannot be rebuilt from the journal, in a file of its own."""

import asyncio
import hashlib
import secrets
import time
from collections.abc import Container, Iterable, Iterator
from contextlib import closing, contextmanager
from sqlite3 import Connection
from typing import TYPE_CHECKING, Literal, NamedTuple

from gateway.config import Config
from gateway.errors import GatewayError
from gateway.roles.web.database import named_errors
from gateway.storage import Schema, connect, transaction

if TYPE_CHECKING:
    from gateway.runtime.context import Context

FILE = "access.sqlite"
SCHEMA = Schema(
    1,
    """
    CREATE TABLE tokens (
        id TEXT PRIMARY KEY, partner TEXT NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL,
        created REAL NOT NULL, expires REAL, revoked REAL, digest BLOB NOT NULL UNIQUE
    );
    CREATE TABLE audit (
        time REAL NOT NULL, token TEXT NOT NULL, name TEXT NOT NULL, partner TEXT NOT NULL,
        route TEXT NOT NULL, territory TEXT NOT NULL, case_id TEXT NOT NULL, event_id TEXT NOT NULL
    );
    """,
)
_TOKENS = "SELECT id, partner, kind, name, created, expires, revoked FROM tokens"
_START_SECONDS = 60
_EXPIRED_AT_ONCE = 2000

Kind = Literal["partner", "board"]


class Token(NamedTuple):
    id: str
    partner: str
    kind: Kind
    """A board user reads and acknowledges; a partner's system also publishes and has an inbox."""
    name: str
    created: float
    expires: float | None
    revoked: float | None

    @property
    def state(self) -> str:
        if self.revoked:
            return "revoked"
        return "expired" if self.expires and self.expires <= time.time() else "valid"


class Reading(NamedTuple):
    """One event, shown with its clinical content."""

    territory: str
    case_id: str
    event_id: str


@contextmanager
def opened(config: Config) -> Iterator[Connection]:
    path = config.data_file(FILE)
    with named_errors(path), closing(connect(path, SCHEMA)) as db:
        yield db


def digest(secret: str) -> bytes:
    """A secret is 256 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(secret.encode()).digest()


def create_token(
    config: Config, partner_id: str, kind: Kind, name: str | None = None, days: float | None = None
) -> tuple[str, str]:
    """Its id, and the secret, which is not kept."""
    partner = config.partner(partner_id)
    token_id, now = secrets.token_hex(4), time.time()
    secret = f"gw_{token_id}_{secrets.token_urlsafe(32)}"
    expires = None if days is None else now + days * 86400
    row = token_id, partner.id, kind, name or partner.id, now, expires, digest(secret)
    with opened(config) as db:
        db.execute("INSERT INTO tokens VALUES (?, ?, ?, ?, ?, ?, NULL, ?)", row)
    return token_id, secret


def find_token(db: Connection, secret: str) -> Token | None:
    rows = db.execute(f"{_TOKENS} WHERE digest = ?", (digest(secret),)).fetchall()
    return next((token for token in map(Token._make, rows) if token.state == "valid"), None)


def valid_digests(db: Connection, partners: Container[str]) -> set[bytes]:
    query = "SELECT digest, partner FROM tokens WHERE revoked IS NULL AND coalesce(expires > ?, 1)"
    return {found for found, partner in db.execute(query, (time.time(),)) if partner in partners}


def tokens(db: Connection) -> list[Token]:
    return [Token(*row) for row in db.execute(f"{_TOKENS} ORDER BY created")]


def revoke(db: Connection, token_id: str) -> None:
    query = "UPDATE tokens SET revoked = coalesce(revoked, ?) WHERE id = ?"
    if not db.execute(query, (time.time(), token_id)).rowcount:
        raise GatewayError("no token has this id; see `gateway token list`")


def record(db: Connection, token: Token, route: str, readings: Iterable[Reading]) -> None:
    who = time.time(), token.id, token.name, token.partner, route
    with transaction(db):
        db.executemany(
            "INSERT INTO audit VALUES (?, ?, ?, ?, ?, ?, ?, ?)", [who + read for read in readings]
        )


def audit_trail(
    db: Connection, case_id: str | None = None, partner: str | None = None
) -> Iterator[dict[str, float | str]]:
    rows = db.execute(
        "SELECT * FROM audit WHERE case_id = coalesce(?, case_id)"
        " AND partner = coalesce(?, partner) ORDER BY rowid",
        (case_id, partner),
    )
    names = [column[0] for column in rows.description]
    return (dict(zip(names, row, strict=True)) for row in rows)


def expire_audit(db: Connection, before: float) -> bool:
    """Delete some of the records older than `before`. True if there were any."""
    # The search may read the whole trail, so it comes before the lock that audited reads wait for.
    query = "SELECT rowid, time FROM audit WHERE time < ? LIMIT ?"
    if expired := db.execute(query, (before, _EXPIRED_AT_ONCE)).fetchall():
        with transaction(db):
            db.executemany("DELETE FROM audit WHERE rowid = ? AND time = ?", expired)
    return bool(expired)


def sign_in_link(url: str, secret: str) -> str:
    """A browser sends the fragment to no server, so the token is in no log."""
    return f"{url}/#token={secret}"


async def board_link(context: "Context", partner_id: str) -> str:
    """A URL that opens the board as a new user of that partner. Waits for the web role."""
    _, secret = await asyncio.to_thread(create_token, context.config, partner_id, "board")
    deadline = time.monotonic() + _START_SECONDS
    while "web" not in context.addresses:
        if time.monotonic() > deadline:
            raise GatewayError("the web role is not running, so there is no board")
        await asyncio.sleep(0.02)
    return sign_in_link(context.addresses["web"], secret)
