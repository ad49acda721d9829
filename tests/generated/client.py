"""usage: client.py URL

Uses the package that openapi-python-client makes, against a server that holds the sample.
"""

import sys

from dtpr_client import Client
from dtpr_client.api.datachains import resolve, validate, validate_resolved
from dtpr_client.api.elements import elements
from dtpr_client.api.other_paging_styles import pages_list
from dtpr_client.models import (
    DatachainInstance,
    ElementsReply,
    Invalid,
    Localized,
    Placement,
    ResolvedDatachainInstance,
    ServedElement,
    Shape,
    Valid,
    VariableValue,
)
from dtpr_client.types import UNSET, Unset

VERSION = "demo@stable"
client = Client(sys.argv[1], raise_on_unexpected_status=True, httpx_args={"trust_env": False})


def walk_filtered_and_sorted() -> list[ServedElement]:
    found: list[ServedElement] = []
    cursor: str | Unset | None = UNSET
    while cursor is not None:
        page = elements.sync(
            VERSION,
            client=client,
            limit=3,
            fields="all",
            sort="-position",
            shapein=["circle", "hexagon"],
            idlike="%a%",
            cursor=cursor,
        )
        assert isinstance(page, ElementsReply), page
        found += page.elements
        cursor = page.meta.next_cursor
    return found


def check_lists() -> None:
    whole = elements.sync(VERSION, client=client, limit=200, fields="all")
    assert isinstance(whole, ElementsReply)
    shapes = (Shape.CIRCLE, Shape.HEXAGON)
    wanted = [it for it in whole.elements if "a" in it.id and it.shape in shapes]
    assert 3 < len(wanted) < whole.meta.total
    assert walk_filtered_and_sorted() == wanted[::-1]
    assert pages_list.sync_detailed(VERSION, client=client, start_index=2).status_code == 200


def check_verdicts() -> None:
    draft = DatachainInstance(
        id="library-door-counter",
        schema_version="demo@2026-01-15",
        created_at="2026-09-01T10:00:00Z",
        elements=[Placement(element_id="crowd_management")],
    )
    verdict = validate.sync(VERSION, client=client, body=draft)
    assert isinstance(verdict, Invalid) and verdict.errors[0].code == "REQUIRED_CATEGORY_MISSING"
    name = VariableValue(id="name", value=[Localized(locale="en", value="Libraries")])
    draft.elements.append(Placement(element_id="city_department", variables=[name]))
    options = VariableValue(id="safeguards", value=["access_log"])
    draft.elements.append(Placement(element_id="data_leak", variables=[options]))
    assert isinstance(validate.sync(VERSION, client=client, body=draft), Valid)
    resolved = resolve.sync(VERSION, client=client, body=draft)
    assert isinstance(resolved, ResolvedDatachainInstance)
    assert isinstance(validate_resolved.sync(VERSION, client=client, body=resolved), Valid)


def wrong_uses(element: ServedElement, verdict: Valid) -> None:
    """Never run. mypy fails if any of these lines passes."""
    len(element.sources)  # type: ignore[arg-type]
    print(verdict.errors)  # type: ignore[attr-defined]
    validate.sync(VERSION, client=client, body=42)  # type: ignore[arg-type]
    elements.sync(VERSION, client=client, positiongt="first")  # type: ignore[arg-type]


check_lists()
check_verdicts()
