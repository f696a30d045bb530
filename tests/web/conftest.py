import json
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest


@pytest.fixture
def connection(server):
    address = urlsplit(server.url)
    connection = HTTPConnection(address.hostname, address.port, timeout=120)
    yield connection
    connection.close()


@pytest.fixture
def send(connection):
    """Sends a body, and returns the status and the JSON of the answer."""

    def send(path, body=None, headers=None, method="POST"):
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        return response.status, json.load(response)

    return send


@pytest.fixture
def post(send):
    return lambda path, **fields: send(
        path, json.dumps(fields), {"Content-Type": "application/json"}
    )
