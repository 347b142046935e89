"""Trying again after a passing database error."""

from collections.abc import Callable
from threading import Event
from typing import TypeVar

from connector.errors import LineBusyError, TransientError

T = TypeVar("T")


def with_retries(action: Callable[[], T], retries: int, stop: Event) -> T:
    for attempt in range(retries):
        try:
            return action()
        except TransientError as error:
            if isinstance(error, LineBusyError) or stop.wait(2**attempt):
                raise
    return action()
