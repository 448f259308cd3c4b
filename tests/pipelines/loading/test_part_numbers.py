"""A part keeps its number, and its records find it however they spell it."""

import gzip
from pathlib import Path

import pytest

import sparewise
from sparewise.schemas import tables
from support.folders import write_folder
from support.stores import codes, rows, shelf

ASSETS = "asset,observed_from,observed_to\nA,2024-01-01,2025-01-01"


def log(header, *numbers, month=1):
    lines = (f"A,{n},2024-{month:02}-{3 * day:02},failure" for day, n in enumerate(numbers, 1))
    return "\n".join([f"asset,{header},date,action", *lines])


def failures():
    return dict(rows("SELECT niin, sum(quantity) FROM core.events GROUP BY 1"))


@pytest.mark.slow
def test_part_numbers_stay_as_typed_in_the_list_in_flags_and_in_stock_files(case):
    (plan,) = sparewise.run(case("part-numbers-rewritten"), prefect=False).systems
    assert rows("SELECT niin, failures FROM part_rates ORDER BY 1") == [
        *(("05512044", 4), ("31-20456-02", 2), ("412-7730", 2), ("5512044", 0))
    ]
    assert not {*codes(plan)} & {"spellings_matched", "spellings_not_matched"}

    Path("shelf.csv").write_text("niin,on_hand\n5512044,7\n412-7730,3\n")
    plan = sparewise.spares(stock="shelf.csv", min_spares={"05512044": 9, "412-7730": 8})
    assert {line.niin: line.spares for line in plan.lines if line.spares > 4} == {
        "05512044": 9,
        "412-7730": 5,
    }
    assert sparewise.explain("5512044").pool.on_hand == 7


@pytest.mark.slow
def test_sap_padding_is_matched_and_announced(case):
    (plan,) = sparewise.run(case("sap-padded-material"), prefect=False, demand="single").systems
    assert rows("SELECT niin, failures, exposure_hours FROM part_rates") == [
        ("10004711", 12, 17544)
    ]
    assert plan.total_spares == 3
    assert "000000000010004711 = 10004711" in "".join(plan.warnings)


def test_the_navys_prefix_is_dropped(case):
    assert codes(sparewise.ingest(case("navy-prefix"))) == ["spellings_matched"]
    assert failures() == {"009858983": 30, "012345678": 30}


@pytest.mark.parametrize(
    "typed",
    [
        *("7H 5960-00-985-8983", "7HH5960-00-985-8983X1", "1RM 5960-00-985-8983 TX"),
        *("9N-5960-00-985-8983", "7H5960009858983", "5960-00-985-8983-X1", "NSN 5960 00 985 8983"),
    ],
)
def test_the_codes_around_an_nsn(typed):
    assert tables.normalize_niin(typed) == "009858983"


@pytest.mark.parametrize(
    ("header", "is_niin"),
    [
        *((name, True) for name in ("NIIN", "Part_NSN", "PartNSN", "National Stock Number")),
        *((name, False) for name in ("Material", "Part Number", "Stock Number", "Transn. item")),
    ],
)
def test_headers_that_say_niin(header, is_niin):
    assert tables.is_niin_header(header) == is_niin


@pytest.mark.slow
@pytest.mark.parametrize(
    ("listed", "logged", "expected", "code"),
    [
        (("niin", "4711"), ("Material", "4711"), "000004711", None),
        (("Material", "4711"), ("niin", "4711"), "4711", None),
        (
            ("niin", "10004711"),
            ("Material", "000000000010004711"),
            "010004711",
            "spellings_matched",
        ),
        (
            ("Material", "05512044"),
            ("Material", "000000000005512044"),
            "05512044",
            "spellings_matched",
        ),
        (("Material", "5960-00-985-8983"), ("niin", "9858983"), "009858983", "spellings_matched"),
        (("Material", "5960009858983"), ("Material", "5960009858983"), "5960009858983", None),
        (("Material", "05512044"), ("Material", "5512044"), "5512044", "spellings_not_matched"),
        (("Material", "BRG-7"), ("Material", "brg 7"), "BRG 7", "spellings_not_matched"),
    ],
)
def test_spellings_across_files(listed, logged, expected, code):
    result = sparewise.ingest(
        write_folder(parts="{},quantity\n{},1".format(*listed), log=log(*logged))
    )
    assert (failures(), codes(result)) == ({expected: 1}, [code] * bool(code))


def test_a_column_is_nsns_only_if_all_of_it_is(monkeypatch):
    monkeypatch.setattr("sparewise.pipelines.reading.delimited.BLOCK_BYTES", 64)
    sparewise.ingest(write_folder(log=log("Part Number", *["5960-00-985-8983"] * 5, "412-7730")))
    assert failures() == {"5960-00-985-8983": 5, "412-7730": 1}
    sparewise.ingest(write_folder(toml='[[source]]\nfile = "log.csv"\npart_numbers = "niin"'))
    assert failures() == {"009858983": 5, "004127730": 1}


def test_records_follow_a_parts_list_that_comes_later_and_go_back_without_it():
    sparewise.ingest(
        write_folder(a=log("Material", "4711", "4711"), b=log("Material", "000000000000004711"))
    )
    assert failures() == {"4711": 2}
    load = sparewise.ingest(write_folder(parts="niin,quantity\n000004711,1"))
    assert failures() == {"000004711": 2}
    sparewise.forget(load.load_id)
    assert failures() == {"4711": 2}


@pytest.mark.slow
def test_no_list_is_made_if_hardly_any_failure_matches():
    folder = write_folder(parts="niin,quantity\nPUMP,1", assets=ASSETS, log=log("niin", *"XYZ"))
    with pytest.raises(sparewise.InputError, match=r"Only 0 of the 3 failures.*X, Y, Z.*PUMP"):
        sparewise.run(folder, prefect=False)
    write_folder(toml='[plan]\naccept = ["failures_match_no_part"]')
    assert "failures_match_no_part" in codes(sparewise.run(folder, prefect=False).systems[0])


@pytest.mark.slow
def test_a_store_of_format_1_meets_the_next_export():
    """Release 0.1.0 made the store from the case part-numbers-rewritten, with the system PLANT."""
    stored = Path(__file__).with_name("part-numbers-format-1.gz").read_bytes()
    Path("sparewise.duckdb").write_bytes(gzip.decompress(stored))
    assert {"read_by_earlier_version", "duty_cycle_blank"} <= {*codes(sparewise.fit())}
    Path("next.csv").write_text(
        "asset,Part Number,date,action\nPLANT,31-20456-02,2023-06-25,failure\n"
        "PLANT,412-7730,2023-07-01,failure\nPLANT,5512044,2023-07-09,failure\n"
    )
    sparewise.ingest("next.csv")
    fit = sparewise.fit()
    assert {rate.niin: rate.failures for rate in fit.rates} == {
        "05512044": 4, "31-20456-02": 2, "412-7730": 3, "5512044": 1,
    }  # fmt: skip
    assert "read_by_earlier_version" not in codes(fit)


CHAIN = "niin,replaced_by,usable\nOLDEST,OLD,no\nOLD,NEW,\nOTHER,ELSE,yes"


@pytest.mark.slow
@pytest.mark.parametrize("listed", ["OLDEST", "NEW"])
def test_history_and_usable_stock_follow_a_chain_to_the_current_number(listed):
    folder = write_folder(
        parts=f"niin,quantity\n{listed},1",
        assets=ASSETS,
        log=log("niin", "OLDEST", "OLDEST", "OLD", "OLD", "OLD", "NEW"),
        stock="niin,on_hand\nOLDEST,50\nOLD,1\nNEW,1",
        substitutes=CHAIN,
    )
    (plan,) = sparewise.run(folder, prefect=False, days=365).systems
    assert ([line.niin for line in plan.lines], plan.lines[0].on_hand) == (["NEW"], 2)
    assert (failures(), shelf()) == ({"NEW": 6}, {"OLDEST": 50, "NEW": 2})
    assert "OLD as NEW, OLDEST as NEW" in "".join(plan.warnings)
    explained = sparewise.explain("oldest")
    assert (explained.niin, explained.rate.failures) == ("NEW", 6)
    assert [(s.niin, s.replaced_by, s.usable, s.row) for s in explained.substitutes] == [
        *(("OLDEST", "OLD", False, 2), ("OLD", "NEW", True, 3))
    ]
    (line,) = sparewise.spares(stock=folder / "stock.csv", min_spares={"OLD": 40}).lines
    assert (line.on_hand, line.spares) == (2, 38)


def test_counts_under_an_old_and_a_new_number_add_up_for_every_system():
    header = "system,niin,start_date,end_date,energized_hours,total_failures"
    lines = [
        f"{s},{n},2024-01-01,2024-12-31,1000,{k}" for s in "XY" for n, k in (("OLD", 7), ("NEW", 1))
    ]
    sparewise.ingest(write_folder(metrics="\n".join([header, *lines]), substitutes=CHAIN))
    assert [(r.system, r.niin, r.failures, r.exposure_hours) for r in sparewise.fit().rates] == [
        *(("X", "NEW", 8, 2000), ("Y", "NEW", 8, 2000))
    ]


@pytest.mark.parametrize(
    ("links", "message"),
    [
        ("A,B\nB,C\nC,A", "in a loop: A > B > C > A"),
        ("9858983,5960-00-985-8983", "in a loop: 009858983 > 009858983"),
        ("A,B\nA,C", "A is replaced by different parts: B, C"),
    ],
)
def test_a_loop_or_a_fork_is_refused(links, message):
    with pytest.raises(sparewise.InputError, match=message):
        sparewise.ingest(write_folder(changes=f"Old NSN,New NSN\n{links}"))
