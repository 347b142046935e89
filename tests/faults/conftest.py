import pytest

from tests.plant import Plant


@pytest.fixture(scope="session")
def warmed_up(tmp_path_factory):
    """One run in this process, so that each forked one finds its imports done."""
    Plant.build(tmp_path_factory.mktemp("warm")).run()
    import psycopg  # noqa: F401
    import pymysql  # noqa: F401
    import sqlalchemy.dialects.postgresql  # noqa: F401


@pytest.fixture
def plant(warmed_up, tmp_path, database_url):
    return Plant.build(tmp_path, target=database_url)


@pytest.fixture(params=["postgres", "mariadb"])
def served_plant(warmed_up, tmp_path, request):
    return Plant.build(tmp_path, target=request.getfixturevalue(f"{request.param}_url"))
