"""Small made-up tables, and looking into a store as an analyst's own client would."""

import duckdb

from support.folders import write_folder

EVENTS_HEADER = "asset,niin,date,action"
PARTS = "niin,quantity,nomenclature,unit_cost\nPUMP,2,Feed pump,900\nSEAL,4,Shaft seal,20"
METRICS = "niin,energized_hours,critical_failures\nPUMP,40000,12\nSEAL,80000,30"


def events(*days):
    """A failure of PUMP on each of these days of January 2024."""
    return "\n".join([EVENTS_HEADER, *(f"A,PUMP,2024-01-{day:02},failure" for day in days)])


def stock(**on_hand):
    return "\n".join(["niin,on_hand", *(f"{niin},{count}" for niin, count in on_hand.items())])


def plant(name="plant", **tables):
    return write_folder(name, **{"parts": PARTS, "metrics": METRICS} | tables)


def rows(sql, db="sparewise.duckdb"):
    with duckdb.connect(str(db), read_only=True) as client:
        return client.sql(sql).fetchall()


def event_days(db="sparewise.duckdb"):
    return [day for (day,) in rows("SELECT day(date) FROM core.events ORDER BY 1", db)]


def shelf():
    return dict(rows("SELECT niin, sum(on_hand) FROM core.stock GROUP BY niin"))


def codes(result):
    return [notice.code for notice in result.notices]
