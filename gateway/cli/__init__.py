"""The `gateway` command. A sub-command's module is imported only when it runs."""

import atexit
import errno
import gc
import io
import os
import sys

# Each names a module of this package that has a Typer `app`.
COMMANDS = {
    "demo": "Run everything with simulated traffic.",
    "init": "Write a site's configuration and its first tokens.",
    "serve": "Run the service.",
    "replay": "Show what the gateway would have said about a history of events.",
    "mapping": "Draft the mapping file of an export.",
    "triage": "Give the verdict for one call.",
    "protocol": "List, draw, check and compare protocol packs.",
    "publish": "Send events as a partner.",
    "tail": "Read what a partner receives, or the alerts.",
    "convert": "Translate between our events and Hub Santé messages.",
    "simulate": "Write seeded, realistic traffic.",
    "report": "Write the joint quality report.",
    "carences": "Write the ledger of carences: who owes what, and what is disputed.",
    "rejected": "List what was refused, and try it again.",
    "case": "Export one case whole, with its alerts and readers.",
    "token": "Create and revoke tokens for the API and the board.",
    "audit": "List who read clinical or personal content.",
    "kafka": "Start a local broker, or set up topics and ACLs on a cluster.",
    "doctor": "Check the configuration, packs, broker, topics and clock.",
    "backup": "Save all that cannot be rebuilt, in one private file.",
    "restore": "Put a backup back.",
    "schemas": "Generate or check the Avro, JSON Schema and AsyncAPI files.",
}


def main() -> None:
    # Events make few cycles, and the default would look for some every 700 objects.
    gc.set_threshold(100_000, 20, 20)
    atexit.register(gc.freeze)  # nor is there any point in looking on the way out
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # French text in an ASCII locale
    try:
        # Most of the start-up, so Ctrl-C is likely to come here.
        from gateway.cli.root import app

        app(prog_name="gateway")
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        _drop_output()  # Its reader has left, as `head` does.
    except Exception as error:
        from gateway.errors import GatewayError
        from gateway.text import printable

        match error:
            case GatewayError():
                message = str(error)
            case OSError(filename=str(path)):
                message = f"{path}: {error.strerror}"
            case OSError(errno=errno.ENOSPC | errno.EDQUOT):
                message = f"cannot write the output: {error.strerror}"
                _drop_output()
            case _:
                raise
        print("gateway:", "\n".join(map(printable, message.splitlines())), file=sys.stderr)
        sys.exit(2)


def _drop_output() -> None:
    """Keeps the final flush quiet."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
