"""Uses the Python client that openapi-generator makes. The argument is the server's address."""

import sys

import openapi_client

with openapi_client.ApiClient(openapi_client.Configuration(host=sys.argv[1])) as client:
    page = openapi_client.ElementsApi(client).elements("demo@latest", query="camera", limit=1)
    assert [element.id for element in page.elements] == ["camera"] and page.meta.next_cursor
    releases = openapi_client.ReleasesApi(client)
    assert releases.translations("demo@latest").locales[0].status == "source"
    assert releases.schemas().defaults.read == page.version
    tools = openapi_client.ServerApi(client).mcp(
        {"jsonrpc": "2.0", "id": 1, "method": "tools/list"}
    )
    assert tools["result"]["tools"]
