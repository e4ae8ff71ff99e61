"""Fixtures for pytest, which finds them by itself once the package is installed.

    @pytest.mark.linelock(standard="ntsc", allow=["reserved-register"])
    def test_driver(linelock_rig): ...
"""
from __future__ import annotations

from typing import Any, Iterator

import pytest

from .errors import DriverError
from .rig import Rig
from .smbus import SMBus, patched_smbus


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "linelock(flags, allow=[], **more): the arguments of linelock_rig, and the "
                                       "ids of the driver errors that do not fail the test")


def settings(node: pytest.Item) -> dict[str, Any]:
    """Of the markers on the module, the class and the test. The nearest wins."""
    found: dict[str, Any] = {}
    for marker in reversed(list(node.iter_markers("linelock"))):
        found.update({"flags": " ".join(marker.args)} if marker.args else {}, **marker.kwargs)
    return found


@pytest.fixture
def linelock_rig(request: pytest.FixtureRequest) -> Iterator[Rig]:
    """A fresh linelock.Rig. The test fails if it causes a driver error."""
    arguments = {**settings(request.node), **getattr(request, "param", {})}
    arguments.pop("allow", None)
    with Rig(**arguments) as rig:
        yield rig


@pytest.fixture
def linelock_smbus(linelock_rig: Rig) -> Iterator[SMBus]:
    """That rig as smbus2.SMBus, with time.sleep() in the board's time."""
    with patched_smbus(linelock_rig) as bus:
        yield bus


@pytest.hookimpl(trylast=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    """Comes after the test itself, so that a driver error is its failure and not an error of the teardown."""
    rig = getattr(item, "funcargs", {}).get("linelock_rig")
    try:
        if rig:
            rig.check(settings(item).get("allow", ()))
    except DriverError as error:
        raise pytest.fail.Exception(str(error), pytrace=False) from None
