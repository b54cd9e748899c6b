"""The client side of TLS, from the settings that [kafka] and [hub] have in common."""

import ssl
from pathlib import Path

from pydantic import SecretStr

from gateway.config.settings import Config
from gateway.errors import GatewayError


def client_context(
    config: Config,
    section: str,
    ca_file: Path | None,
    cert_file: Path | None = None,
    key_file: Path | None = None,
    key_password: SecretStr | None = None,
) -> ssl.SSLContext:
    """Raises GatewayError, which names the setting of that `section`."""

    def readable(name: str, given: Path | None) -> Path | None:
        if given is None:
            return None
        path = config.path(given)
        try:
            path.open("rb").close()
        except OSError as error:
            raise GatewayError(
                f"{section}.{name}: {path} is not a readable file: {error.strerror}"
            ) from None
        return path

    authority = readable("ca_file", ca_file)
    certificate, key = readable("cert_file", cert_file), readable("key_file", key_file)
    try:
        context = ssl.create_default_context(cafile=authority)
    except ssl.SSLError:
        raise GatewayError(f"{section}.ca_file: {authority} holds no PEM certificate") from None
    if certificate:
        # Never None: OpenSSL would ask on the terminal.
        password = key_password.get_secret_value() if key_password else ""
        try:
            context.load_cert_chain(certificate, key, password)
        except ssl.SSLError:
            raise GatewayError(
                f"{section}.cert_file: {certificate} and its key are not a PEM pair,"
                f" or {section}.key_password is wrong"
            ) from None
    return context
