"""`common_cause` and `standby_rate`, from the block table to the list."""

import math

import pytest
from pytest import approx

import sparewise
from sparewise.schemas import InputError
from support.digits import to_digits
from support.folders import write_folder

RATE_PER_HOUR, HOURS = 1e-4, 2160


@pytest.fixture(autouse=True)
def _own_store(_systems, monkeypatch):
    monkeypatch.setenv("SPAREWISE_DB", "own.duckdb")


def load_pumps(*blocks):
    """Each block is installed, required, redundancy, common_cause and standby_rate."""
    header = "block_id,parent_id,installed,required,redundancy,common_cause,standby_rate"
    folder = write_folder(
        rbd="\n".join([header, *(f"B{i},,{block}" for i, block in enumerate(blocks))]),
        parts="block_id,niin,quantity" + "".join(f"\nB{i},P{i},1" for i in range(len(blocks))),
        failure_metrics="niin,mtbf_hours" + "".join(f"\nP{i},10000" for i in range(len(blocks))),
    )
    sparewise.ingest(folder)


@pytest.mark.slow
def test_both_reach_the_chance_the_list_and_the_simulator():
    load_pumps("2,1,active,0.1,", "2,1,standby,,0.5")
    up = math.exp(-RATE_PER_HOUR * HOURS)
    warm = up + up * (1 - up**0.5) / 0.5
    result = sparewise.endurance(verify=True)
    assert [each.probability for each in result.niins] == [to_digits("0.948086"), approx(warm)]
    assert (result.method, result.verification.agrees) == ("exact", True)
    # Were the units independent and the standby cold, the chance would be 0.9428.
    plan = sparewise.spares(probability=0.93, verify=True)
    assert (plan.spares, plan.optimal, plan.verification.agrees) == ({"P0": 1}, True, True)


def test_availability_counts_a_common_cause_as_one_order_of_both_units():
    load_pumps("2,1,active,0.1,")
    singles, pairs = 2 * 0.9 * RATE_PER_HOUR * HOURS, 0.1 * RATE_PER_HOUR * HOURS
    result = sparewise.availability(lead_time_days=90, repair_hours=0)
    assert result.supply_availability == approx(math.exp(-singles - pairs) * (1 + singles))


def test_a_share_with_no_units_to_act_on_is_named():
    load_pumps("1,1,active,0.1,", "2,1,active,,0.5")
    found = {notice.code: notice.text for notice in sparewise.endurance().notices}
    assert found["common_cause_unused"].endswith("B0.")
    assert found["standby_rate_unused"].endswith("B1.")


@pytest.mark.parametrize(
    ("block", "column"), [("2,1,active,10,", "common_cause"), ("2,1,standby,,-0.1", "standby_rate")]
)
def test_a_share_outside_0_to_1_is_a_fault_with_its_row(block, column):
    with pytest.raises(InputError, match=rf"rbd\.csv.*row 3.*{column}"):
        load_pumps("1,1,active,,", block)
