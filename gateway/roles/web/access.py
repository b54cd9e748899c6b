"""Tokens, and the file that holds them with the audit trail.

The file is this host's replica of two topics, and their outbox: see `replication`.
"""

import asyncio
import hashlib
import secrets
import time
from collections.abc import Container, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from sqlite3 import Connection
from typing import TYPE_CHECKING, NamedTuple

from gateway import limits
from gateway.config import Config
from gateway.config.web import check_role
from gateway.errors import GatewayError
from gateway.events import derived_id
from gateway.roles.web.database import named_errors
from gateway.roles.web.rights import PEOPLE, RIGHTS, Role
from gateway.storage import ForeignFile, Schema, connect, transaction

if TYPE_CHECKING:
    from gateway.runtime.context import Context

FILE = "access.sqlite"
# `sent` is 1 if the log has the row, 0 if it has not, and NULL until we know.
SCHEMA = Schema(
    2,
    """
    CREATE TABLE tokens (
        id TEXT PRIMARY KEY, partner TEXT NOT NULL, role TEXT NOT NULL, name TEXT NOT NULL,
        created REAL NOT NULL, expires REAL, revoked REAL, digest TEXT NOT NULL UNIQUE, via TEXT,
        sent INTEGER
    );
    CREATE TABLE audit (
        id TEXT NOT NULL UNIQUE, time REAL NOT NULL, token TEXT NOT NULL, name TEXT NOT NULL,
        partner TEXT NOT NULL, role TEXT NOT NULL, route TEXT NOT NULL, territory TEXT NOT NULL,
        case_id TEXT NOT NULL, event_id TEXT NOT NULL, content TEXT NOT NULL, owner TEXT,
        sent INTEGER
    );
    CREATE INDEX unsent ON audit (sent) WHERE sent IS NOT 1;
    CREATE INDEX ages ON audit (time);
    CREATE INDEX readers ON audit (case_id);
    CREATE TABLE followed (
        name TEXT PRIMARY KEY, position INTEGER NOT NULL, appended REAL NOT NULL
    );
    """,
)
_FROM_FORMAT_1 = f"""
    BEGIN IMMEDIATE;
    ALTER TABLE tokens RENAME TO old_tokens; ALTER TABLE audit RENAME TO old_audit;
    {SCHEMA.tables}
    INSERT INTO tokens SELECT id, partner, kind, name, created, expires, revoked,
        lower(hex(digest)), NULL, 0 FROM old_tokens;
    INSERT INTO audit SELECT derived_id(a.rowid, time, token), time, token, a.name, a.partner,
        coalesce(kind, ''), route, territory, case_id, event_id, 'clinical', NULL, 0
        FROM old_audit AS a LEFT JOIN old_tokens ON id = token ORDER BY a.rowid;
    DROP TABLE old_tokens; DROP TABLE old_audit;
    PRAGMA user_version = 2; COMMIT
"""
SIGN_INS = 100
"""Running at once, for one token or one person."""
_START_SECONDS = 60


class Token(NamedTuple):
    id: str
    partner: str
    role: str
    name: str
    created: float
    expires: float | None
    revoked: float | None
    digest: str
    via: str | None = None
    """Of a sign-in: the id of the token that made it, or "provider:subject"."""

    @property
    def account(self) -> str:
        """Who is limited, audited and revoked, whatever the number of sign-ins."""
        return self.via or self.id

    @property
    def state(self) -> str:
        if self.revoked:
            return "revoked"
        return "expired" if self.expires and self.expires <= time.time() else "valid"


COLUMNS = ", ".join(Token._fields)
_VALID = (
    "revoked IS NULL AND coalesce(expires > :now, 1) AND NOT EXISTS"
    " (SELECT 1 FROM tokens AS parent WHERE parent.id = tokens.via AND parent.revoked)"
)


@contextmanager
def opened(config: Config) -> Iterator[Connection]:
    path = config.data_file(FILE)
    with named_errors(path), closing(_migrated(path)) as db:
        yield db


def _migrated(path: Path) -> Connection:
    try:
        return connect(path, SCHEMA)
    except ForeignFile:
        with closing(connect(path, SCHEMA._replace(version=1))) as db:
            db.create_function("derived_id", -1, derived_id)
            db.executescript(_FROM_FORMAT_1)
        return connect(path, SCHEMA)


def digest(secret: str) -> str:
    """A secret is 256 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(secret.encode()).hexdigest()


def create_token(
    config: Config, partner_id: str, role: Role, name: str | None = None, days: float | None = None
) -> tuple[str, str]:
    """Its id, and the secret, which is not kept."""
    partner, name = config.partner(partner_id), (name or "").strip()
    try:
        check_role(role, partner)
    except ValueError as error:
        raise GatewayError(f"--role: {error}") from None
    if role in PEOPLE and not name:
        raise GatewayError(f"--name: give the person's, which all that this {role} does will carry")
    if not (name.isprintable() and len(name) <= limits.NAME_LENGTH):
        raise GatewayError(f"--name: at most {limits.NAME_LENGTH} printable characters")
    expires = None if days is None else time.time() + days * 86400
    with opened(config) as db:
        token, secret = _issue(db, secrets.token_hex(4), partner.id, role, name, expires)
    return token.id, secret


def sign_in(
    db: Connection, via: str, partner: str, role: str, name: str, expires: float | None
) -> tuple[Token, str]:
    """The oldest sign-in makes room, so that nobody is locked out by those left open."""
    with transaction(db):
        db.execute(
            "UPDATE tokens SET revoked = ?, sent = 0 WHERE id IN (SELECT id FROM tokens"
            " WHERE via = ? AND revoked IS NULL ORDER BY created DESC LIMIT -1 OFFSET ?)",
            (time.time(), via, SIGN_INS - 1),
        )
        return _issue(db, secrets.token_hex(8), partner, role, name, expires, via)


def _issue(
    db: Connection,
    token_id: str,
    partner: str,
    role: str,
    name: str,
    expires: float | None,
    via: str | None = None,
) -> tuple[Token, str]:
    secret = f"gw_{token_id}_{secrets.token_urlsafe(32)}"
    token = Token(
        token_id, partner, role, name or partner, time.time(), expires, None, digest(secret), via
    )
    db.execute("INSERT INTO tokens VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, 0)", token)
    return token, secret


def find_token(db: Connection, secret: str) -> Token | None:
    rows = db.execute(
        f"SELECT {COLUMNS} FROM tokens WHERE digest = :digest AND {_VALID}",
        {"digest": digest(secret), "now": time.time()},
    ).fetchall()
    return next((token for token in map(Token._make, rows) if token.role in RIGHTS), None)


def valid_digests(db: Connection, partners: Container[str]) -> set[str]:
    rows = db.execute(f"SELECT digest, partner FROM tokens WHERE {_VALID}", {"now": time.time()})
    return {found for found, partner in rows if partner in partners}


def tokens(db: Connection, *, valid: bool = False) -> list[Token]:
    query = f"SELECT {COLUMNS} FROM tokens WHERE NOT :only OR {_VALID} ORDER BY created"
    return [Token(*row) for row in db.execute(query, {"only": valid, "now": time.time()})]


def revoke(db: Connection, account: str) -> bool:
    """A token, a sign-in or a person's "provider:subject", with its sign-ins. False if unknown."""
    query = "UPDATE tokens SET revoked = coalesce(revoked, ?), sent = 0 WHERE ? IN (id, via)"
    return db.execute(query, (time.time(), account)).rowcount > 0


def sign_in_link(url: str, secret: str) -> str:
    """A browser sends the fragment to no server, so the token is in no log."""
    return f"{url}/#token={secret}"


async def board_link(
    context: "Context", partner_id: str, role: Role = "board", name: str | None = None
) -> str:
    """A URL that opens the board as a new user of that partner. Waits for the web role."""
    _, secret = await asyncio.to_thread(create_token, context.config, partner_id, role, name)
    deadline = time.monotonic() + _START_SECONDS
    while "web" not in context.addresses:
        if time.monotonic() > deadline:
            raise GatewayError("the web role is not running, so there is no board")
        await asyncio.sleep(0.02)
    return sign_in_link(context.addresses["web"], secret)
