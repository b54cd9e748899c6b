"""As much of a schema registry's REST API as a serializer uses, on loopback."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class RegistryServer(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.entries = []
        self.requests = []
        self.authorization = None
        self.forced = None
        """A status and a body, in place of every answer."""
        self.answering = threading.Event()
        self.answering.set()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.answering.set()
        self.shutdown()
        self.server_close()

    def handle_error(self, request, client_address):
        """A client that has given up is part of the tests."""

    def add(self, schema, **more):
        entry = {"schema": json.dumps(schema)} | more
        if entry not in self.entries:
            self.entries.append(entry)
        return self.entries.index(entry) + 1

    def answer(self, path, body):
        if path.startswith("/schemas/ids/"):
            index = int(path.rpartition("/")[2]) - 1
            return self.entries[index] if 0 <= index < len(self.entries) else None
        schema = json.loads(json.loads(body)["schema"])
        if path.endswith("/versions") or {"schema": json.dumps(schema)} in self.entries:
            return {"id": self.add(schema)}
        return None


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, path = self.server, self.path.partition("?")[0]
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        server.requests.append(path)
        server.answering.wait()
        if server.forced:
            status, content = server.forced
        elif self.headers.get("Authorization") != server.authorization:
            status, content = 401, b'{"error_code": 401, "message": "Unauthorized"}'
        elif answer := server.answer(path, body):
            status, content = 200, json.dumps(answer).encode()
        else:
            status, content = 404, b'{"error_code": 40403, "message": "Schema not found"}'
        self.send_response(status)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    do_POST = do_GET

    def log_message(self, *_):
        pass
