"""A real RabbitMQ on loopback, laid out as the Hub is, and the test's seat at the Hub's side."""

import json
import os
import signal
import socket
import ssl
import subprocess
from contextlib import asynccontextmanager, closing
from pathlib import Path

import aio_pika
import trustme

from tests.support.needs import missing, program
from tests.support.waiting import until, wait_until

VHOST, HEALTH_VHOST = "15-nexsis_v1.9", "15-15_v2.1"
HUB = "fr.health.hub"
QUEUES = ("message", "ack", "info")
# The one on the PATH is a wrapper that switches to the system's own account and folders.
SERVER = Path("/usr/lib/rabbitmq/bin/rabbitmq-server")


def free_port():
    with closing(socket.create_server(("127.0.0.1", 0))) as holder:
        return holder.getsockname()[1]


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def definitions(client):
    first, second = (_on(vhost, client) for vhost in (VHOST, HEALTH_VHOST))
    users = [{"name": name, "password_hash": "", "tags": ""} for name in (client, HUB)]
    return {name: first[name] + second[name] for name in first} | {"users": users}


def _on(vhost, client):
    """A client writes to `hubsante` under its own id only, and reads its three queues only."""

    def queue(name):
        return {
            "name": name,
            "vhost": vhost,
            "durable": True,
            "auto_delete": False,
            "arguments": {},
        }

    def exchange(name, kind):
        return queue(name) | {"type": kind, "internal": False}

    def binding(source, name, key):
        ends = {"source": source, "destination": name, "destination_type": "queue"}
        return ends | {"vhost": vhost, "routing_key": key, "arguments": {}}

    own = [f"{client}.{name}" for name in QUEUES]
    mine = {"user": client, "vhost": vhost}
    return {
        "vhosts": [{"name": vhost}],
        "permissions": [
            mine | {"configure": "^$", "write": "^hubsante$", "read": f"^{client}[.].*"},
            {"user": HUB, "vhost": vhost, "configure": ".*", "write": ".*", "read": ".*"},
        ],
        "topic_permissions": [
            mine | {"exchange": "hubsante", "write": f"^{client}$", "read": "^$"}
        ],
        "exchanges": [exchange("hubsante", "topic"), exchange("distribution", "direct")],
        "queues": [queue(name) for name in ("dispatch", *own)],
        "bindings": [
            binding("hubsante", "dispatch", "#"),
            *(binding("distribution", name, name) for name in own),
        ],
    }


class Rabbit:
    def __init__(self, folder, client):
        if not SERVER.exists():
            missing("rabbitmq-server is not installed")
        self.folder, self.client = folder, client
        self.port, self._epmd_port = free_port(), free_port()
        self.url = f"amqps://127.0.0.1:{self.port}/{VHOST}"
        self._server = self._epmd = None
        self._authority = trustme.CA()
        self._authority.cert_pem.write_to_path(folder / "ca.pem")
        for name in ("127.0.0.1", client, HUB):
            issued = self._authority.issue_cert(name, common_name=name)
            issued.private_key_and_cert_chain_pem.write_to_path(folder / f"{name}.pem")
        (folder / "definitions.json").write_text(json.dumps(definitions(client)))
        (folder / "plugins").write_text("[rabbitmq_auth_mechanism_ssl].")
        (folder / "rabbitmq.conf").write_text(f"""
listeners.tcp = none
listeners.ssl.1 = 127.0.0.1:{self.port}
distribution.listener.interface = 127.0.0.1
ssl_options.cacertfile = {folder}/ca.pem
ssl_options.certfile = {folder}/127.0.0.1.pem
ssl_options.keyfile = {folder}/127.0.0.1.pem
ssl_options.verify = verify_peer
ssl_options.fail_if_no_peer_cert = true
ssl_options.versions.1 = tlsv1.2
auth_mechanisms.1 = EXTERNAL
ssl_cert_login_from = common_name
load_definitions = {folder}/definitions.json
""")

    def __enter__(self):
        epmd = [program("epmd"), "-address", "127.0.0.1", "-port", str(self._epmd_port)]
        self._epmd = subprocess.Popen(epmd)
        try:
            wait_until(lambda: listens(self._epmd_port), "epmd")
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop(signal.SIGKILL)
        self._epmd.kill()
        self._epmd.wait()

    def start(self):
        folder = self.folder
        variables = {
            "PATH": os.environ["PATH"],
            "HOME": folder,
            "LANG": "C.UTF-8",
            "ERL_EPMD_ADDRESS": "127.0.0.1",
            "ERL_EPMD_PORT": self._epmd_port,
            "ERL_AFLAGS": "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}",
            "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS": "+S 1 +sbwt none +sbwtdcpu none +sbwtdio none",
            "RABBITMQ_NODENAME": "hub@localhost",
            "RABBITMQ_DIST_PORT": free_port(),
            "RABBITMQ_CONF_ENV_FILE": folder / "none",
            "RABBITMQ_ADVANCED_CONFIG_FILE": folder / "none.config",
            "RABBITMQ_CONFIG_FILE": folder / "rabbitmq.conf",
            "RABBITMQ_ENABLED_PLUGINS_FILE": folder / "plugins",
            "RABBITMQ_MNESIA_BASE": folder / "data",
            "RABBITMQ_LOG_BASE": folder,
            "RABBITMQ_LOGS": "-",
            # With this the script becomes the server, so that its pid is the one to stop.
            "NOTIFY_SOCKET": folder / "none",
        }
        log = folder / "server.log"
        with log.open("w") as output:
            self._server = subprocess.Popen(
                [SERVER],
                env={name: str(value) for name, value in variables.items()},
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
            )

        def ready():
            assert self._server.poll() is None, log.read_text()
            return listens(self.port)

        wait_until(ready, "RabbitMQ", timeout=200)

    def stop(self, number=signal.SIGTERM):
        if self._server:
            self._server.send_signal(number)
            self._server.wait(60)

    def settings(self):
        """The [hub] table, as dotted TOML keys."""
        return f"""
hub.url = "{self.url}"
hub.client_id = "{self.client}"
hub.cert_file = "{self.folder / self.client}.pem"
hub.ca_file = "{self.folder}/ca.pem"
"""

    @asynccontextmanager
    async def seat(self, vhost=VHOST):
        tls = ssl.create_default_context(cafile=self.folder / "ca.pem")
        tls.load_cert_chain(self.folder / f"{HUB}.pem")
        url = f"amqps://127.0.0.1:{self.port}/{vhost}?auth=external"
        async with await aio_pika.connect(url, ssl_context=tls) as link:
            yield Seat(await link.channel(), self.client)


class Seat:
    """The test plays the Hub's dispatcher, and the partner behind it."""

    def __init__(self, channel, client):
        self.channel, self._client = channel, client

    async def deliver(self, body, queue="message"):
        body = json.dumps(body).encode() if isinstance(body, dict) else body
        message = aio_pika.Message(body, delivery_mode=aio_pika.DeliveryMode.PERSISTENT)
        exchange = await self.channel.get_exchange("distribution")
        await exchange.publish(message, f"{self._client}.{queue}")

    async def take(self):
        """The next message that the gateway published."""
        queue = await self.channel.get_queue("dispatch")
        return await until(lambda: queue.get(no_ack=True, fail=False), "a message for the Hub")

    async def ready(self, name):
        """How many messages of a queue wait for a consumer."""
        queue = await self.channel.declare_queue(name, passive=True)
        return queue.declaration_result.message_count

    async def empty_queues(self):
        for name in ("dispatch", *(f"{self._client}.{name}" for name in QUEUES)):
            await (await self.channel.get_queue(name)).purge()
