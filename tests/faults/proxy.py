"""A relay in front of a test's database, which cuts one connection at a chosen statement."""

import select
import socket
from contextlib import contextmanager, suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer
from threading import Event, Thread

from sqlalchemy import make_url

IN_THE_CLEAR = {"postgresql": {"sslmode": "disable"}, "mysql": {"ssl_disabled": "true"}}


def connect(url):
    if url.host:
        return socket.create_connection((url.host, url.port or (3306 if "mysql" in url.drivername else 5432)))
    server = socket.socket(socket.AF_UNIX)
    server.connect(f"{url.query['host']}/.s.PGSQL.{url.port or 5432}")
    return server


@contextmanager
def cutting_proxy(target, markers, *, delivered):
    """Yields a URL, and whether the cut was made: at the last marker, once the others have gone by.

    If that last statement is `delivered`, the server carries it out and only its answer is lost.
    """
    url, cut = make_url(target), Event()

    class Relay(BaseRequestHandler):
        def handle(self):
            client, awaited = self.request, list(markers)
            with connect(url) as server, suppress(ConnectionError):
                for each in (client, server):
                    with suppress(OSError):
                        each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                while data := (source := select.select([client, server], [], [])[0][0]).recv(1 << 16):
                    if source is client and not cut.is_set() and awaited[0] in data:
                        awaited.pop(0)
                    if not awaited:
                        cut.set()
                        if delivered:
                            server.sendall(data)
                            server.recv(1 << 16)
                        return
                    (server if source is client else client).sendall(data)

    with ThreadingTCPServer(("127.0.0.1", 0), Relay) as relay:
        Thread(target=relay.serve_forever, args=(0.05,)).start()
        through = url.set(
            host="127.0.0.1", port=relay.server_address[1], query=IN_THE_CLEAR[url.get_backend_name()]
        )
        try:
            yield through.render_as_string(hide_password=False), cut
        finally:
            relay.shutdown()
