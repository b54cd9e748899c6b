"""What can be checked of the image, the compose file and the unit without running them."""

import configparser
import re
import shlex
import sys
import tomllib
from pathlib import Path

import pytest

from gateway.config import Config, load_config
from tests.ops.helpers import OPS, ROOT, load, run

SERVICES = load(OPS / "compose.yaml")["services"]
DOCKERFILE = (OPS / "Dockerfile").read_text()
UNIT = OPS / "systemd" / "gateway.service"


def mounts(service):
    """Source by target."""
    return {volume.split(":")[1]: volume.split(":")[0] for volume in SERVICES[service]["volumes"]}


def on_host(service, path):
    (found,) = (
        OPS / source / Path(path).relative_to(target)
        for target, source in mounts(service).items()
        if Path(path).is_relative_to(target)
    )
    return found


def container_ports(service):
    return {int(port.rpartition(":")[2]) for port in SERVICES[service]["ports"]}


@pytest.fixture
def in_compose(monkeypatch):
    """The configuration that the gateway's container would load."""
    variables = dict(re.findall(r"(GATEWAY_\w+)=(\S+)", DOCKERFILE))
    for name, value in (variables | SERVICES["gateway"]["environment"]).items():
        monkeypatch.setenv(name, value)
    return load_config(on_host("gateway", SERVICES["gateway"]["environment"]["GATEWAY_CONFIG"]))


def test_the_compose_file_follows_the_compose_specification():
    schema = "--builtin-schema=vendor.compose-spec"
    run(sys.executable, "-m", "check_jsonschema", schema, OPS / "compose.yaml")


@pytest.mark.parametrize("name", SERVICES)
def test_a_service_publishes_on_loopback_only_and_mounts_what_exists(name):
    assert all(port.startswith("127.0.0.1:") for port in SERVICES[name]["ports"])
    volumes = load(OPS / "compose.yaml")["volumes"]
    for source in mounts(name).values():
        assert (OPS / source).exists() if source.startswith("./") else source in volumes
    for flag in SERVICES[name].get("command", ()):
        if flag.startswith("--config.file="):
            assert on_host(name, flag.partition("=")[2]).is_file()


def test_the_services_agree_on_addresses_and_paths(in_compose):
    advertised = SERVICES["kafka"]["environment"]["KAFKA_ADVERTISED_LISTENERS"]
    assert f"://{in_compose.kafka.bootstrap}," in advertised
    assert str(in_compose.data_dir) in mounts("gateway")
    assert container_ports("gateway") == {in_compose.web.port, in_compose.monitoring.port}
    assert in_compose.web.host == in_compose.monitoring.host == "0.0.0.0"
    assert f":{in_compose.monitoring.port}/healthz" in DOCKERFILE

    prometheus = load(OPS / "prometheus" / "prometheus.yml")
    (source,) = load(OPS / "grafana/provisioning/datasources/prometheus.yml")["datasources"]
    assert source["jsonData"]["timeInterval"] == prometheus["global"]["scrape_interval"]
    for address in (
        *prometheus["scrape_configs"][0]["static_configs"][0]["targets"],
        *prometheus["alerting"]["alertmanagers"][0]["static_configs"][0]["targets"],
        source["url"].removeprefix("http://"),
    ):
        host, port = address.split(":")
        assert int(port) in container_ports(host)

    (provider,) = load(OPS / "grafana/provisioning/dashboards/gateway.yml")["providers"]
    assert on_host("grafana", provider["options"]["path"]) == OPS / "grafana" / "dashboards"
    home = SERVICES["grafana"]["environment"]["GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH"]
    assert on_host("grafana", home).is_file()


def test_the_build_context_is_what_the_wheel_needs_and_no_more():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    needed = {*wheel["packages"], *wheel["force-include"], *project["project"]["license-files"]}
    needed |= {"pyproject.toml", project["project"]["readme"]}
    needed |= set(re.findall(r"--constraint (\S+)", DOCKERFILE))
    lines = (ROOT / ".dockerignore").read_text().splitlines()
    assert "*" in lines
    assert {line[1:] for line in lines if line.startswith("!")} == needed
    assert [name for name in needed if not (ROOT / name).exists()] == []


def test_systemd_accepts_the_unit(tmp_path):
    """systemd-analyze wants the program to exist, and only prints a misspelt key."""
    unit = tmp_path / UNIT.name
    unit.write_text(UNIT.read_text().replace("/opt/gateway/bin/gateway", sys.executable))
    assert UNIT.name not in run("systemd-analyze", "verify", unit)


def test_the_unit_can_write_where_its_configuration_keeps_data():
    unit = configparser.ConfigParser()
    unit.read(UNIT)
    service = unit["Service"]
    config = load_config(OPS / Path(shlex.split(service["ExecStart"])[-1]).name)
    assert config.path(config.data_dir) == Path("/var/lib", service["StateDirectory"])
    assert config.web == Config().web, "on loopback, it starts with no token"
