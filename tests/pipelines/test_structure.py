"""From the block diagram, the parts list and the impacts to pools."""

import math

import pytest

import sparewise
from support.folders import write_folder

RATES = "niin,mtbf_hours\nA,24000\nB,48000\nC,12000"


def endurance_of(**tables):
    sparewise.ingest(write_folder(**{"rates": RATES} | tables))
    return sparewise.endurance()


def faults_of(**tables):
    with pytest.raises(sparewise.InputError) as caught:
        sparewise.ingest(write_folder(**tables))
    return {(fault.file, fault.row, fault.column, fault.value) for fault in caught.value.faults}


def test_copies_multiply_down_the_tree_and_add_over_blocks():
    result = endurance_of(
        rbd="""
            block_id,parent_id,installed,required,redundancy
            top,,,,
            left,top,2,1,standby
            inner,left,3,2,active
            right,top,4,3,
        """,
        parts="block_id,niin,quantity\ninner,A,5\nright,A,1\nleft,B,2\ntop,C,1",
    )
    assert {n.niin: (n.installed, n.required, n.operating) for n in result.niins} == {
        "A": (2 * 3 * 5 + 4, 1 * 2 * 5 + 3, 1 * 3 * 5 + 4),
        "B": (4, 2, 2),
        "C": (1, 1, 1),
    }


def test_a_niin_in_two_subsystems_ends_both_and_shares_its_failures():
    result = endurance_of(
        rbd="block_id,parent_id\ntop,\nleft,top\nright,top\nempty,top",
        parts="block_id,niin,quantity\nleft,A,3\nright,A,1\nright,B,2",
    )
    assert {s.block_id: (s.mean_days, s.failure_share) for s in result.subsystems} == {
        "left": pytest.approx((250, 0.6)),
        "right": pytest.approx((200, 0.4)),
        "empty": (None, 0),
    }


def test_without_a_diagram_everything_is_in_series():
    result = endurance_of(parts="niin,quantity\nA,2\nB,4")
    assert result.probability == pytest.approx(math.exp(-90 * (2 / 1000 + 4 / 2000)))
    assert result.subsystems == ()


def test_only_parts_that_matter_twice_are_modelled():
    result = endurance_of(
        rbd="block_id,parent_id\n1,\n2,1\n3,1",
        parts="block_id,niin,quantity\n2,A,1\n3,A,7\n2,B,1\n3,C,1",
        impact="""
            niin,block_id,part_impact,block_impact
            A,,major,critical
            A,3,critical,minor
            B,2,none,critical
        """,
    )
    assert {niin.niin: niin.installed for niin in result.niins} == {"A": 1, "C": 1}
    assert any("no impact row" in w and "C (parts.csv row 5)" in w for w in result.warnings)


def test_block_ids_match_after_losing_zeros_or_case():
    result = endurance_of(
        rbd="block_id,parent_id,installed\n001,,1\n007,1,2\n1.10,001,3\nAb,1.0,5",
        parts="block_id,niin,quantity\n7,A,1\n1.1,B,1\naB,C,1",
    )
    assert [niin.installed for niin in result.niins] == [2, 3, 5]


def test_an_id_that_could_be_either_of_two_blocks_is_refused():
    assert faults_of(
        rbd="block_id,parent_id\nT,\n01,T\n001,T", parts="block_id,niin,quantity\n1,A,1\n01,B,1"
    ) == {("parts.csv", 2, "block_id", "1")}


def test_a_niin_without_a_rate_is_named():
    result = endurance_of(parts="niin,quantity\nA,1\nZ,1")
    assert result.unrated_niins == ("Z",)
    assert any("optimistic: Z" in warning for warning in result.warnings)


def test_no_rate_at_all_is_refused():
    with pytest.raises(sparewise.InputError, match="No modelled NIIN"):
        endurance_of(parts="niin,quantity\nZ,1")


def test_all_faults_are_listed_at_once_and_nothing_is_stored(tmp_path):
    assert faults_of(
        rbd="""
            Block ID,Parent ID,installed,required,children_required
            top,,1,1,
            bad,top,2,3,
            below_bad,bad,1,1,
            orphan,nowhere,1,1,
            x,y,1,1,
            y,x,1,1,
            twice,top,1,1,
            twice,top,2,1,
        """,
        parts="block_id,niin,quantity\nbad,A,1\nunknown,B,1\ntop,C,many",
    ) == {
        ("rbd.csv", 3, "required", "3"),
        ("rbd.csv", 5, "Parent ID", "nowhere"),
        ("rbd.csv", 6, "Parent ID", "y"),
        ("rbd.csv", 7, "Parent ID", "x"),
        ("rbd.csv", 8, "Block ID", "twice"),
        ("rbd.csv", 9, "Block ID", "twice"),
        ("parts.csv", 3, "block_id", "unknown"),
        ("parts.csv", 4, "quantity", "many"),
    }
    assert not (tmp_path / "sparewise.duckdb").exists()


def test_a_block_cannot_require_more_children_than_it_has():
    assert faults_of(rbd="block_id,parent_id,children_required\nT,,2\nA,T,") == {
        ("rbd.csv", 2, "children_required", "2")
    }


def test_impacts_that_contradict_each_other_are_refused():
    impact = "niin,part_impact,block_impact\nA,major,major\nA,minor,major"
    assert {row for _, row, _, _ in faults_of(impact=impact)} == {2, 3}


def chain(levels, installed=1):
    rows = [f"b{i},{f'b{i - 1}' if i else ''},{installed}" for i in range(levels)]
    return "\n".join(["block_id,parent_id,installed", *rows])


def test_200_levels_are_the_limit():
    assert faults_of(rbd=chain(201)) == {("rbd.csv", 202, "block_id", "b200")}
    result = endurance_of(rbd=chain(200), parts="block_id,niin,quantity\nb199,A,1")
    assert result.mean_days == pytest.approx(1000)


def test_copies_past_the_limit_are_refused_without_overflow():
    assert faults_of(rbd=chain(100, 1000), parts="block_id,niin,quantity\nb99,A,1") == {
        ("parts.csv", 2, "quantity", "1")
    }


def test_na_is_a_blank_unless_a_block_has_that_id():
    parts = "block_id,niin,quantity\nX,A,1\nNA,B,1\nNone,C,1"
    result = endurance_of(rbd="block_id,parent_id,installed\nT,,1\nX,T,2\nNONE,T,3", parts=parts)
    assert [niin.installed for niin in result.niins] == [2, 1, 3]
