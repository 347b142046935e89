"""Database URLs and driver errors, both without their passwords."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated
from urllib.parse import quote, quote_plus

from pydantic import PlainSerializer, PlainValidator, ValidationInfo, WithJsonSchema
from sqlalchemy import URL, exc, make_url

from connector.errors import Fault, InputError, TransientError
from connector.section import config_folder

# What people type, and the driver that our extras install for it.
DRIVERS = {
    "postgres": "postgresql+psycopg",
    "postgresql": "postgresql+psycopg",
    "mysql": "mysql+pymysql",
    "mariadb": "mariadb+pymysql",
    "mssql": "mssql+pyodbc",
}
EXTRAS = {"psycopg": "postgres", "pymysql": "mariadb", "pyodbc": "sqlserver"}
SECRET_KEY = re.compile(r"pass|pwd|secret|token|odbc_connect|conninfo|dsn", re.IGNORECASE)

# SQLSTATE: connection lost, deadlock, out of resources, lock not available, time-out or shutdown.
TRANSIENT_STATES = ("08", "40", "53", "55P03", "57", "HYT")
# MariaDB and MySQL: too many clients, shutdown, lock waits, killed, time-outs, server away.
TRANSIENT_CODES = {1040, 1053, 1205, 1213, 1317, 1927, 1969, 2002, 2003, 2006, 2013, 3024}
TRANSIENT_SQLITE = ("SQLITE_BUSY", "SQLITE_LOCKED", "SQLITE_INTERRUPT")
# libpq gives no SQLSTATE when it cannot connect, and these causes do not pass with time.
REFUSED_LOGIN = re.compile(r"authentication|password|does not exist|pg_hba|permission denied|not permitted")


def parse_url(given: object, folder: Path) -> URL:
    """Raises ValueError, which never repeats what was given."""
    if not isinstance(given, str | URL):
        raise ValueError("is not text. Give a URL such as postgresql://user:password@host/database")
    if isinstance(given, str) and _has_bare_at_sign(given):
        raise ValueError("has more than one '@'. Write an '@' in a password as %40")
    try:
        url = make_url(given.strip() if isinstance(given, str) else given)
        url = url.set(drivername=DRIVERS.get(url.drivername, url.drivername))
        url.get_dialect()
    except (exc.ArgumentError, ValueError):
        raise ValueError(
            "is not a database URL. Write it like postgresql://user:password@host:5432/database, "
            "mysql://user:password@host/database or sqlite:///plant.db"
        ) from None
    if url.get_backend_name() == "sqlite" and url.database and not url.database.startswith((":", "file:")):
        return url.set(database=str(folder / Path(url.database).expanduser()))
    return url


def _has_bare_at_sign(given: str) -> bool:
    scheme, _, rest = given.partition("://")
    return not scheme.strip().startswith("sqlite") and rest.partition(":")[2].count("@") > 1


def safe_url(url: URL | str) -> str:
    """The URL as it may be shown. Its options are left out, as drivers take secrets under many names."""
    url = make_url(url)
    if url.get_backend_name() == "sqlite":
        return f"sqlite:///{url.database or ''}"
    return url.set(query={}).render_as_string(hide_password=True)


def _validate(given: object, info: ValidationInfo) -> URL:
    return parse_url(given, config_folder(info))


DatabaseUrl = Annotated[
    URL, PlainValidator(_validate), PlainSerializer(safe_url), WithJsonSchema({"type": "string"})
]


@contextmanager
def database_errors(url: URL | str, dataset: str) -> Iterator[None]:
    """Turn what a driver raises into an InputError or a TransientError, with no secret in it or behind it."""
    url = make_url(url)
    try:
        yield
    except ModuleNotFoundError as error:
        extra = EXTRAS.get(url.get_driver_name())
        remedy = f"Run: pip install 'taktwheel[{extra}]'" if extra else "Install it, or name another driver."
        message = f"the driver {error.name} for {safe_url(url)} is not installed. {remedy}"
        raise InputError(Fault(dataset, "", message)) from None
    except exc.SQLAlchemyError as error:
        cause = getattr(error, "orig", None) or error
        said = _scrub(_first_lines(cause), url)
        if _is_transient(error, cause):
            raise TransientError(
                f"{dataset}: {safe_url(url)} did not answer: {said}. Try again later."
            ) from None
        message = f"{safe_url(url)} answered: {said}. Check the URL, the account's rights and the SQL."
        raise InputError(Fault(dataset, "", message)) from None


def _is_transient(error: exc.SQLAlchemyError, cause: BaseException) -> bool:
    if getattr(error, "connection_invalidated", False) or isinstance(error, exc.TimeoutError):
        return True
    if name := getattr(cause, "sqlite_errorname", None):
        return bool(name.startswith(TRANSIENT_SQLITE))
    code = cause.args[0] if cause.args else None
    if isinstance(code, int):
        return code in TRANSIENT_CODES
    # ODBC drivers give the SQLSTATE as the first argument.
    if state := getattr(cause, "sqlstate", None) or (code if len(cause.args) > 1 else None):
        return str(state).startswith(TRANSIENT_STATES)
    return isinstance(error, exc.OperationalError) and not REFUSED_LOGIN.search(str(cause))


def _first_lines(cause: BaseException) -> str:
    """The driver's own words and its hint, without the echo of the statement."""
    first, *rest = str(cause.args[-1] if cause.args else cause).strip().splitlines() or [type(cause).__name__]
    hints = [line for line in rest if line.startswith("HINT:")]
    return " ".join(" ".join([first, *hints]).split()).rstrip(".")


def _scrub(text: str, url: URL) -> str:
    options = [
        value for key, values in url.normalized_query.items() if SECRET_KEY.search(key) for value in values
    ]
    inner = [found for option in options for found in re.findall(r"(?i)(?:pwd|password)=\{?([^;}]+)", option)]
    for secret in filter(None, [url.password, *options, *inner]):
        for spelling in (secret, quote(secret, safe=""), quote_plus(secret)):
            # Whole words only, or a password of one letter would garble the message.
            text = re.sub(rf"(?<!\w){re.escape(spelling)}(?!\w)", "***", text)
    return text
