"""A [[source]] that is a query, against SQLite and a real PostgreSQL server."""

import random
import traceback
from pathlib import Path

import pytest
import sqlalchemy as sa

import sparewise
from sparewise.pipelines.fetching import row_batches
from support import postgres
from support.command_line import invoke
from support.folders import write_folder
from support.postgres import PASSWORD, execute
from support.stores import PARTS, codes, rows, shelf

BLOCK = """[[source]]
name = "issues"
database_env = "CMMS_URL"
query = "{}"
table = "events"
"""
INCREMENTAL = (
    BLOCK.format("SELECT * FROM issues; ")
    + """changed_column = "Changed_At"
where.status = ["done"]
"""
)
STORED = "SELECT niin, date::DATE::VARCHAR, quantity FROM core.events ORDER BY ALL"


@pytest.fixture(scope="module")
def server():
    if postgres.programs() is None:
        pytest.skip("PostgreSQL is not installed")
    with postgres.postgres_server() as url:
        yield url


@pytest.fixture(params=["sqlite", pytest.param("postgres", marks=pytest.mark.slow)])
def url(request, monkeypatch):
    url = (
        "sqlite:///cmms.sqlite" if request.param == "sqlite" else request.getfixturevalue("server")
    )
    monkeypatch.setenv("CMMS_URL", url)
    execute(
        url,
        "DROP TABLE IF EXISTS issues",
        "CREATE TABLE issues (id INT, asset TEXT, niin TEXT, date DATE, action TEXT, "
        "quantity NUMERIC(9, 3), job TEXT, status TEXT, changed_at TIMESTAMP)",
    )
    return url


def issue(number, day, changed, *, job=None, niin="PUMP", quantity=1):
    return (
        f"INSERT INTO issues VALUES ({number}, 'A', '{niin}', '2024-01-{day:02}', 'failure', "
        f"{quantity}, '{job or number}', 'done', '2024-02-{changed:02}')"
    )


def on_server(url):
    query = "SELECT niin, date, quantity FROM issues WHERE status = 'done' ORDER BY 1, 2, 3"
    with sa.create_engine(url, poolclass=sa.NullPool).connect() as connection:
        return [(niin, str(day), int(n)) for niin, day, n in connection.execute(sa.text(query))]


def test_a_query_has_the_validation_rejects_and_lineage_of_a_file(url, monkeypatch):
    monkeypatch.setattr(row_batches, "BATCH_ROWS", 4)
    execute(url, *(issue(n, n, 1) for n in range(1, 11)), issue(11, 11, 1, quantity=-5))
    query = "SELECT * FROM issues WHERE job NOT LIKE '% :x%' ORDER BY id -- all of them"
    folder = write_folder(toml=BLOCK.format(query), parts=PARTS)
    with pytest.raises(sparewise.InputError, match="issues has 1 bad row in 11"):
        sparewise.ingest(folder, max_rejects=0)
    assert sparewise.ingest(folder).loaded == 12
    assert rows("SELECT file, row_number, value FROM rejected_rows") == [("issues", 12, "-5")]
    again = sparewise.ingest(folder)
    assert (again.load_id, "files_left_folder" in codes(again)) == (None, False)
    sparewise.forget("issues")
    assert rows(STORED) == []


@pytest.mark.slow
def test_later_runs_fetch_only_the_jobs_that_changed(url):
    execute(url, *(issue(n, n, n) for n in range(1, 9)), issue(9, 3, 3, job=3, niin="SEAL"))
    folder = write_folder(toml=INCREMENTAL)
    assert sparewise.ingest(folder).loaded == 9
    assert sparewise.ingest(folder).load_id is None
    steps = [
        (issue(10, 20, 10), 1),
        ("UPDATE issues SET quantity = 4, niin = 'FAN', changed_at = '2024-02-11' WHERE id = 3", 2),
        # This shares its time with the last change, whose job is fetched again with it.
        ("UPDATE issues SET status = 'void', changed_at = '2024-02-11' WHERE id = 5", 3),
        ("DELETE FROM issues WHERE id = 6", 9),
    ]
    for statement, fetched in steps:
        execute(url, statement)
        load = sparewise.ingest(folder)
        sql = "SELECT count(*) FROM raw.events JOIN core.files USING (file_id) WHERE load_id = "
        assert rows(f"{sql}{load.load_id}") == [(fetched,)]
        assert (rows(STORED), codes(load)) == (on_server(url), [])


@pytest.mark.slow
@pytest.mark.parametrize("columns", ["", 'columns.job_id = ""'], ids=["jobs", "no jobs"])
def test_any_changes_leave_the_store_as_the_database_is(url, columns):
    draw, folder, day = random.Random(2), write_folder(toml=INCREMENTAL + columns), 1
    execute(url, *(issue(n, 1 + n % 3, 1, job=n // 2) for n in range(2, 8)))
    for number in range(8, 16):
        day += draw.random() < 0.7
        changed = f"changed_at = '2024-02-{day:02}' WHERE id = {draw.randrange(2, number)}"
        statements = [
            *[issue(number, 2, day, job=number // 2)] * 3,
            issue(number, 2, 1),  # committed late, under an old time
            f"UPDATE issues SET quantity = quantity + 1, {changed}",
            f"UPDATE issues SET job = '1', {changed}",
            f"DELETE FROM issues WHERE id = {draw.randrange(2, number)}",
        ]
        execute(url, draw.choice(statements))
        sparewise.ingest(folder)
        assert rows(STORED) == on_server(url)


def test_a_snapshot_is_fetched_whole_when_any_of_it_changes(url):
    execute(url, issue(1, 1, 1), issue(2, 1, 1, niin="SEAL"))
    block = BLOCK.format("SELECT niin, quantity AS on_hand, changed_at FROM issues")
    folder = write_folder(toml=block.replace("events", "stock") + 'changed_column = "changed_at"')
    sparewise.ingest(folder)
    assert sparewise.ingest(folder).load_id is None
    execute(url, issue(3, 1, 2, quantity=5))
    sparewise.ingest(folder)
    assert shelf() == {"PUMP": 6, "SEAL": 1}


def test_a_query_cannot_write(url):
    execute(url, issue(1, 1, 1))
    changing = "DELETE FROM issues RETURNING *"
    if url.startswith("postgres"):
        changing = f"WITH gone AS ({changing}) SELECT * FROM gone"
    with pytest.raises(sparewise.InputError, match="the query failed"):
        sparewise.ingest(write_folder(toml=BLOCK.format(changing)))
    assert len(on_server(url)) == 1


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("", "CMMS_URL, is not set"),
        ("hunter2", "is not a SQLAlchemy URL"),
        ("postgresql://me:x@hunter2@127.0.0.1/db", "%40"),
        ("postgresql://me:hunter2/db", "is not a SQLAlchemy URL"),
        ("nosuch://me:hunter2@127.0.0.1/db", "the driver for nosuch is missing"),
        ("sqlite:///absent.sqlite", "no SQLite database at 'absent.sqlite'"),
    ],
)
def test_a_bad_url_is_explained_and_not_quoted(monkeypatch, value, message):
    monkeypatch.setenv("CMMS_URL", value)
    with pytest.raises(sparewise.InputError, match=message) as refusal:
        sparewise.ingest(write_folder(toml=BLOCK.format("SELECT 1")))
    assert "hunter2" not in "".join(traceback.format_exception(refusal.value))
    assert [path.name for path in Path().iterdir()] == ["data"]


def test_a_url_in_the_settings_is_refused_and_not_quoted():
    block = BLOCK.format("SELECT 1").replace("CMMS_URL", "postgresql://me:hunter2@127.0.0.1/db")
    with pytest.raises(sparewise.InputError, match="never the URL itself") as refusal:
        sparewise.ingest(write_folder(toml=block))
    assert "hunter2" not in "".join(traceback.format_exception(refusal.value))


@pytest.mark.slow
@pytest.mark.parametrize("url", ["postgres"], indirect=True)
def test_the_password_is_in_no_output_and_no_error(url, monkeypatch):
    execute(url, *(issue(n, 3 * n, 1) for n in range(1, 9)))
    folder = write_folder(toml=INCREMENTAL, parts=PARTS)
    run = invoke("run", folder, "--json")
    assert run.exit_code == 0
    said = [run.output.encode(), *(p.read_bytes() for p in Path().rglob("*") if p.is_file())]

    write_folder(toml=BLOCK.format(f"SELECT CAST('{PASSWORD}' AS INT)"))
    for wrong, message in ((url, "query failed"), (url.replace("w0rd", "w0rds"), "refused")):
        monkeypatch.setenv("CMMS_URL", wrong)
        with pytest.raises(sparewise.InputError, match=message) as refusal:
            sparewise.ingest(folder)
        said.append("".join(traceback.format_exception(refusal.value)).encode())
    assert not any(b"w0rd" in text for text in said)


@pytest.mark.slow
@pytest.mark.parametrize("url", ["postgres"], indirect=True)
def test_a_lost_connection_changes_nothing_and_may_be_tried_again(url, monkeypatch):
    execute(url, issue(1, 1, 1))
    folder = write_folder(toml=BLOCK.format("SELECT * FROM issues ORDER BY id"))
    sparewise.ingest(folder)
    before = Path("sparewise.duckdb").read_bytes()
    execute(url, *(issue(n, n, 1) for n in range(2, 20)))
    monkeypatch.setattr(row_batches, "BATCH_ROWS", 2)
    # The session ends itself after some batches.
    ending = "pg_terminate_backend(pg_backend_pid())"
    ending = f"SELECT * FROM issues WHERE CASE id WHEN 15 THEN {ending} END IS NULL"
    write_folder(toml=BLOCK.format(ending), stock="niin,on_hand\nPUMP,1")
    with pytest.raises(sparewise.TemporaryError, match="out of reach"):
        sparewise.ingest(folder)
    assert Path("sparewise.duckdb").read_bytes() == before
