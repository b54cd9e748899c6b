"""The files under ops/, and Prometheus and Alertmanager running them on loopback."""

import json
import re
import subprocess
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import httpx
import yaml
from prometheus_client import generate_latest
from prometheus_client.parser import text_string_to_metric_families

from gateway.log.broker import free_ports
from tests.support.needs import program
from tests.support.waiting import wait_until

ROOT = Path(__file__).parents[2]
OPS = ROOT / "ops"
ALERTMANAGER = OPS / "alertmanager" / "alertmanager.yml"


def load(path):
    return yaml.safe_load(path.read_text())


RULES = [
    rule
    for path in sorted(OPS.glob("prometheus/rules/*.yml"))
    for group in load(path)["groups"]
    for rule in group["rules"]
]
ALERTS = {rule["alert"]: rule for rule in RULES if "alert" in rule}
DASHBOARDS = {p.name: json.loads(p.read_text()) for p in OPS.glob("grafana/dashboards/*.json")}


def run(tool, *arguments, **options):
    """Its output. Fails the test with that output if the tool fails."""
    command = [program(tool), *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def series(context):
    """What a scrape would give, by name and labels."""
    families = text_string_to_metric_families(generate_latest(context.registry).decode())
    return {(s.name, frozenset(s.labels.items())): s.value for f in families for s in f.samples}


def value(context, name, **labels):
    """The sum of the series that have these labels. There must be some."""
    wanted = set(labels.items())
    found = [v for (n, has), v in series(context).items() if n == name and wanted <= has]
    assert found, f"no series {name} {labels}"
    return sum(found)


def metrics_in(text):
    """The gateway's own metrics that a query or a page names, recorded series aside."""
    names = re.findall(r"(?<![\w:])gateway_\w+(?![\w:])", text)
    return {re.sub(r"_seconds_(bucket|sum|count)$", "_seconds", name) for name in names}


@contextmanager
def _server(folder, name, settings, *flags):
    folder = folder / name
    folder.mkdir()
    (folder / "config.yml").write_text(yaml.safe_dump(settings))
    address = f"127.0.0.1:{free_ports(1)[0]}"
    command = [program(name), "--config.file=config.yml", f"--web.listen-address={address}", *flags]
    output = folder / "output"

    def ready():
        assert process.poll() is None, output.read_text()
        try:
            return httpx.get(f"http://{address}/-/ready").is_success
        except httpx.TransportError:
            return False

    with output.open("w") as file, subprocess.Popen(command, cwd=folder, stderr=file) as process:
        try:
            wait_until(ready, name)
            yield address
        finally:
            process.kill()


@contextmanager
def prometheus(folder, target, alertmanager=None):
    """The shipped configuration, quicker and on the test's own addresses. Yields `query`."""
    settings = load(OPS / "prometheus" / "prometheus.yml")
    settings["global"] = {"scrape_interval": "250ms", "evaluation_interval": "500ms"}
    settings["rule_files"] = [str(OPS / "prometheus" / name) for name in settings["rule_files"]]
    (job,) = settings["scrape_configs"]
    job["static_configs"] = [{"targets": [target.removeprefix("http://")]}]
    managers = [{"static_configs": [{"targets": [alertmanager]}]}] if alertmanager else []
    settings["alerting"] = {"alertmanagers": managers}
    with (
        _server(folder, "prometheus", settings, "--storage.tsdb.path=data") as address,
        httpx.Client(base_url=f"http://{address}/api/v1/", timeout=30) as client,
    ):

        def query(expr):
            answer = client.get("query", params={"query": expr}).json()
            assert answer["status"] == "success", f"{expr}: {answer}"
            return [float(sample["value"][1]) for sample in answer["data"]["result"]]

        yield query


@contextmanager
def alertmanager(folder, webhook):
    """The shipped configuration, with every receiver calling `webhook`. Yields its address."""
    settings = load(ALERTMANAGER)
    for receiver in settings["receivers"]:
        (hook,) = receiver["webhook_configs"]
        hook["url"] = webhook + httpx.URL(hook["url"]).path
    flags = "--storage.path=data", "--cluster.listen-address="
    with _server(folder, "prometheus-alertmanager", settings, *flags) as address:
        yield address


@contextmanager
def webhook():
    """Yields its URL, and a list that fills with the path and each alert of every call."""
    calls = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            calls.extend((self.path, alert) for alert in body["alerts"])
            self.send_response(200)
            self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", calls
        finally:
            server.shutdown()
