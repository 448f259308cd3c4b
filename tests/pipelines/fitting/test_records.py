"""Exposure and lives from small logs, against values counted by hand. Day n is n days on."""

import random

import pytest

import sparewise
from sparewise.pipelines import store
from sparewise.pipelines.fitting.evidence import Cutoff, gather_event_lives, gather_evidence
from support.folders import write_folder
from support.logs import day, fit, load

NEW_SHIP = "asset,observed_from,observed_to,in_service_on\nS,@0,@100,@0"


def lives():
    """Each life as (NIIN, days at entry, days at its end, failed), repeated for each copy."""
    with store.read_store(store.store_path(None)) as database:
        if "events" in gather_evidence(database, "data", "critical", Cutoff.up_to(None)):
            gather_event_lives(database)
        rows = database.connection.execute(
            "SELECT niin, round(entry_hours / 24, 6), round(age_hours / 24, 6), failed "
            "FROM lives, range(units) WHERE age_hours > entry_hours ORDER BY ALL"
        )
        return rows.fetchall()


@pytest.mark.slow
def test_every_operating_copy_is_exposed_even_if_never_logged():
    load(
        rbd="block_id,parent_id,installed,required,redundancy\nT,,,,\nX,T,3,2,standby\nY,T,2,1,",
        parts="block_id,niin,quantity\nX,A,2\nY,A,1\nY,QUIET,1",
        impact="niin,block_id,part_impact,block_impact\nA,X,major,major\nA,Y,minor,none\nQUIET,Y,major,major",
        assets="asset,observed_from,observed_to,duty_cycle\n007,@0,@100,0.5\n007,@200,@220,1\nT,@0,@30,",
        events="""
            asset,niin,date,action,quantity,severity
            7,A,@10,failure,2,
            7,A,@220 15:00,failure,1,noncritical
            T,A,@5,preventive,1,
            T,A,@6,no_fault,1,
            7,A,@150,failure,1,
            T,A,@-1,failure,1,
            U,A,@10,failure,1,
            T,STRANGER,@10,failure,1,
            T,A,,failure,1,
        """,
    )
    rates, findings = fit()
    assert rates == {"A": ("events", 2, 6 * 100), "QUIET": ("events", 0, 2 * 100)}
    assert findings == {
        "event_outside_window": 2,
        "event_on_unknown_asset": 1,
        "not_in_parts": 1,
        "rejected_row": 1,
    }
    assert fit(failures="all")[0]["A"] == ("events", 3, 600)
    assert fit(as_of=day(10))[0]["A"] == ("events", 2, 6 * 15)


def test_overlapping_windows_count_once():
    load(
        parts="niin,quantity\nA,1",
        assets="asset,observed_from,observed_to\nS,@0,@60\nS,@10,@20\nS,@50,@100",
        events="asset,niin,date,action\nS,A,@55,failure",
    )
    assert fit() == ({"A": ("events", 1, 100)}, {"overlapping_window": 2})


def test_each_action_ends_or_starts_a_life():
    load(
        parts="niin,quantity\nA,1",
        assets=NEW_SHIP,
        events="""
            asset,niin,date,action,severity
            S,A,@10,failure,
            S,A,@10,install,
            S,A,@21,preventive,
            S,A,@33,cannibalized,
            S,A,@40,install,
            S,A,@53,failure,noncritical
            S,A,@67,removal,
            S,A,@80,failure,
        """,
    )
    ended = [(10, True), (11, False), (12, False), (13, False), (14, False), (20, False)]
    assert lives() == [("A", 0, age, failed) for age, failed in ended]


@pytest.mark.slow
def test_a_part_found_in_place_has_no_age_and_nor_have_copies_that_look_alike():
    load(
        parts="niin,quantity\nA,1\nMANY,4",
        assets="asset,observed_from,observed_to\nS,@0,@40\nS,@60,@100",
        events="""
            asset,niin,date,action
            S,A,@10,failure
            S,A,@25,failure
            S,A,@70,failure
            S,MANY,@10,failure
            S,MANY,@20,failure
        """,
    )
    assert lives() == [("A", 0, 15, False), ("A", 0, 15, True), ("A", 0, 30, False)]
    assert "known age" in sparewise.fit().lives[1].no_estimate_reason


def test_positions_never_named_are_survivors_and_a_serial_carries_its_age():
    load(
        parts="niin,quantity\nA,4",
        assets=NEW_SHIP,
        events="""
            asset,niin,date,action,position,serial
            S,A,@20,cannibalized,1,X
            S,A,@30,failure,2,Y
            S,A,@30,install,2,X
            S,A,@75,failure,02,
        """,
    )
    assert lives() == [
        ("A", 0, 20, False),
        ("A", 0, 25, False),
        ("A", 0, 30, True),
        ("A", 0, 100, False),
        ("A", 0, 100, False),
        ("A", 20, 65, True),
    ]


def test_serials_alone_give_the_lives_whose_install_is_logged():
    load(
        parts="niin,quantity\nA,4",
        assets=NEW_SHIP,
        events="""
            asset,niin,date,action,serial
            S,A,@10,failure,OLD
            S,A,@10,install,NEW
            S,A,@40,failure,NEW
            S,A,@40,install,OLD
            S,A,@90,install,NEW
        """,
    )
    assert lives() == [("A", 0, 30, True), ("A", 30, 40, False)]


def test_long_serials_that_duckdb_hashes_alike_are_two_units():
    load(
        parts="niin,quantity\nA,4",
        assets=NEW_SHIP,
        events="""
            asset,niin,date,action,serial
            S,A,@10,install,N1234568-0000010
            S,A,@20,install,N1234563-0000015
            S,A,@40,failure,N1234568-0000010
        """,
    )
    assert lives() == [("A", 0, 30, True), ("A", 0, 80, False)]


@pytest.mark.slow
def test_meter_readings_replace_the_duty_cycle_between_them():
    load(
        parts="niin,quantity\nA,1",
        assets="asset,observed_from,observed_to,duty_cycle\nS,@0,@100,0.5",
        events="""
            asset,niin,date,action,meter_hours
            S,A,@10,failure,5000
            S,A,@20,failure,
            S,A,@30,failure,5048
            S,A,@50,failure,5288
            S,A,@60,failure,24
        """,
    )
    assert [age for _, _, age, failed in lives() if failed] == [1, 1, 5, 10]
    assert fit() == ({"A": ("events", 5, 5 + 2 + 10 + 25)}, {"bad_meter_reading": 1})


@pytest.mark.slow
def test_stays():
    load(
        assets="asset,observed_from,observed_to,duty_cycle\nHALF,@0,@100,0.5",
        installations="""
            niin,serial,asset,installed_on,removed_on,failed,failed_on
            A,X,,@0,@10,true,
            A,X,,@20,@50,,@45
            A,X,,@40,@60,false,
            A,DEAD,,@5,@5,true,
            A,OPEN,HALF,@20,,false,
            A,BACKWARDS,,@9,@3,true,
            A,UNDATED,,,@3,true,
        """,
    )
    assert lives() == [
        ("A", 0, 10, True),
        ("A", 0, 40, False),
        ("A", 10, 35, True),
        ("A", 35, 55, False),
    ]
    assert fit() == (
        {"A": ("installations", 3, 95)},
        {
            "failed_before_removal": 1,
            "failure_at_age_zero": 1,
            "overlapping_stay": 1,
            "rejected_row": 2,
        },
    )
    assert fit(as_of=day(30))[0] == {"A": ("installations", 2, 25)}


@pytest.mark.slow
def test_each_niin_takes_its_most_detailed_source():
    load(
        parts="niin,quantity\nL,1\nI,1\nE,1\nM,1\nQUIET,1",
        assets=NEW_SHIP,
        lifetimes="niin,age_hours,failed,entry_age_hours,count\nL,72,true,24,3",
        installations="niin,installed_on,failed_on\nL,@0,@1\nI,@0,@7",
        events="asset,niin,date,action\nS,L,@1,failure\nS,I,@7,failure\nS,E,@9,failure",
        metrics="niin,energized_hours,critical_failures\nE,240,9\nM,240,4",
    )
    assert fit() == (
        {
            "L": ("lifetimes", 3, 6),
            "I": ("installations", 1, 7),
            "E": ("events", 1, 100),
            "M": ("failure_metrics", 4, 10),
            "QUIET": ("events", 0, 100),
        },
        {"several_sources": 3},
    )


def test_a_given_mtbf_is_the_prior_and_the_point_rate_until_a_failure():
    load(
        parts="niin,quantity\nFAILED,1\nQUIET,1",
        assets=NEW_SHIP,
        events="asset,niin,date,action\nS,FAILED,@9,failure",
        metrics="niin,mtbf_hours,prior_weight_failures\nFAILED,1200,4\nQUIET,9600,",
    )
    failed, quiet = sparewise.fit().rates
    assert (failed.point_rate_per_hour, quiet.point_rate_per_hour) == (1 / 2400, 1 / 9600)
    assert (failed.predictive_shape, failed.predictive_rate_per_hour) == (5, 5 / (4800 + 2400))
    assert (quiet.predictive_shape, quiet.predictive_rate_per_hour) == (1, 1 / (9600 + 2400))
    lomax_survivals = (7200 / (7200 + 2160)) ** 5 * 12_000 / (12_000 + 2160)
    assert sparewise.endurance().probability == pytest.approx(lomax_survivals)


@pytest.mark.slow
def test_a_backtest_divides_the_records_at_the_split():
    load(
        parts="niin,quantity\nA,2\nM,1",
        assets=NEW_SHIP,
        events="asset,niin,date,action\n"
        + "".join(f"S,A,@{n},failure\n" for n in (5, 39, 40, 69, 70)),
        metrics="""
            niin,start_date,end_date,energized_hours,critical_failures
            M,@0,@39,1000,4
            M,@30,@50,1000,99
            M,@40,@69,500,1
        """,
    )
    result = sparewise.backtest(split=day(40), until=day(70), rates="point")
    assert [(n.niin, n.predicted_failures, n.observed_failures) for n in result.niins] == [
        ("A", pytest.approx(2 * 30 / 40), 2),
        ("M", pytest.approx(2), 1),
    ]
    assert result.passed is None
    for split, words in [(0, "Split later"), (100, "Split earlier")]:
        with pytest.raises(sparewise.InputError, match=words):
            sparewise.backtest(split=day(split))


def test_an_unread_column_that_a_default_would_hide_is_named():
    warnings = load(events="asset,niin,date,action,Qty Drawn\nS,A,@1,failure,3").warnings
    assert any("Qty Drawn" in warning and "quantity" in warning for warning in warnings)


def test_an_open_stay_ends_with_its_assets_records_or_else_at_as_of():
    load(
        assets="asset,observed_from,observed_to\nRETIRED,@0,@30\nS,@10,@100",
        installations="niin,asset,installed_on,failed\nA,RETIRED,@0,no\nB,S,@0,no\nC,,@0,no",
    )
    rates, findings = fit(as_of=day(120))
    assert {niin: days for niin, (_, _, days) in rates.items()} == {"A": 30, "B": 100, "C": 120}
    assert findings == {"stay_before_window": 1}


def test_a_record_spelled_two_ways_and_a_period_cut_by_as_of_are_flagged():
    load(
        parts="niin,quantity\nA,2",
        assets=NEW_SHIP,
        old="asset,niin,date,action,job_id\nS,A,@5,failure,1\nS,A,@9,failure,2",
        new="asset,niin,date,action,job_id\nS,A,@5 10:00,failure,\nS,A,@9,failure,3",
        metrics="niin,start_date,end_date,energized_hours,critical_failures\nA,@0,@60,1000,30",
    )
    assert fit(as_of=day(50))[1] == {"lookalike_events": 1, "period_past_as_of": 1}


def test_a_run_that_fails_still_gives_the_loads_warnings():
    with pytest.raises(sparewise.InputError, match=r"(?s)failure rate.*notes\.csv"):
        sparewise.run(write_folder(parts="niin,quantity\nA,1", notes="who,what\nx,y"))


@pytest.mark.slow
@pytest.mark.parametrize("at_once", [2, 100])
def test_a_job_is_one_repair_however_the_log_is_sliced(monkeypatch, at_once):
    monkeypatch.setattr("sparewise.pipelines.fitting.evidence.EVENTS_AT_ONCE", at_once)
    jobs = [(5, 1), (5, 1), (5, 2), (9, ""), (9, ""), (30, 3), (30, 3), (70, 4)]
    lines = "".join(f"S,A,@{number},failure,{job}\n" for number, job in jobs)
    load(
        parts="niin,quantity\nA,4",
        assets=NEW_SHIP,
        events=f"asset,niin,date,action,job_id\n{lines}",
    )
    assert sparewise.fit().trends[0].repairs == 6


def test_lives_match_a_replay_of_the_log_however_its_niins_are_sliced(monkeypatch):
    rng, copies = random.Random(0), {"A": 1, "B": 2, "C": 3, "D": 30, "E": 2}
    lines, expected = [], []
    for niin, count in copies.items():
        fitted_on = dict.fromkeys(range(1, count + 1), 0)
        for number in sorted(rng.sample(range(1, 100), 12)):
            slot, action = rng.randint(1, count), rng.choice(["failure", "failure", "preventive"])
            lines.append(f"S,{niin},@{number},{action},{slot}")
            expected.append((niin, 0, number - fitted_on[slot], action == "failure"))
            fitted_on[slot] = number
        expected += [(niin, 0, 100 - number, False) for number in fitted_on.values()]
    rng.shuffle(lines)
    load(
        parts="\n".join(["niin,quantity", *(f"{niin},{n}" for niin, n in copies.items())]),
        assets=NEW_SHIP,
        events="\n".join(["asset,niin,date,action,position", *lines]),
    )
    for at_once in (7, 24, 1000):
        monkeypatch.setattr("sparewise.pipelines.fitting.evidence.EVENTS_AT_ONCE", at_once)
        assert lives() == sorted(expected)


def test_an_oddity_of_an_asset_names_that_asset():
    load(
        parts="niin,quantity\nA,1",
        assets="asset,observed_from,observed_to\nS,@0,@100\nIDLE,@0,@100",
        events="asset,niin,date,action\nS,A,@5,failure\nS,A,@200,failure\nU,A,@5,failure\nS,B,@5,failure",
    )
    assert {found.finding: found.examples for found in sparewise.fit().data_quality} == {
        "asset_without_events": ("IDLE (assets.csv row 3)",),
        "event_outside_window": ("S (events.csv row 3)",),
        "event_on_unknown_asset": ("U (events.csv row 4)",),
        "not_in_parts": ("B",),
    }


@pytest.mark.slow
def test_one_position_on_two_unlisted_assets_is_no_overlap():
    stays = (
        "niin,asset,position,installed_on,removed_on,failed\nA,S,1,@0,@50,true\nA,T,1,@10,@60,true"
    )
    load(installations=stays)
    assert fit()[1] == {}
    load(installations=f"{stays}\nA,T,1,@40,@70,false")
    assert fit()[1] == {"overlapping_stay": 1}
