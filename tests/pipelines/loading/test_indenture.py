"""Reading which parts are in which assemblies, and counting a failure of both once."""

import pytest

import sparewise
from sparewise.schemas import InputError
from support.folders import write_folder
from support.reading import read_text
from support.stores import rows

HEADER = "niin,quantity,parent_niin"


@pytest.mark.slow
def test_quantities_multiply_through_assemblies_blocks_and_shared_parts():
    folder = write_folder(
        rbd="block_id,parent_id,installed,required\nTOP,,1,\nPAIR,TOP,2,1",
        parts=f"""
            {HEADER},block_id,asset
            1234-01-000-0001,3,,PAIR,
            RACK,1,,TOP,
            RACK,5,,TOP,S2
            SUB,2,010000001,,
            SUB,1,RACK,,
            CHIP,4,SUB,,
        """,
        mtbf="niin,mtbf_hours\nCHIP,1e6",
        assets="asset,observed_from,observed_to\nS1,2020-01-01,2021-01-01\nS2,2020-01-01,2021-01-01",
    )
    sparewise.ingest(folder)
    for asset, racks in ("S1", 1), ("S2", 6):
        chip = next(n for n in sparewise.endurance(asset=asset).niins if n.niin == "CHIP")
        assert (chip.installed, chip.required) == (48 + 4 * racks, 24 + 4 * racks)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ("A,1,B,\nB,1,A,\nC,1,,", r"row 2.*A is inside itself.*Correct a parent"),
        ("A,1,,\nB,2,A,\nA,2,B,", r"row 3.*B is inside itself"),
        ("A,1,,\nB,1,Z,", r"row 3.*no such assembly for B.*add a row for the assembly"),
        ("A,1,,X\nB,1,A,Y", r"row 3.*B is inside A, which is not in this block"),
    ],
)
def test_a_fault_in_the_parents_gets_its_row_and_remedy(parts, message):
    with pytest.raises(InputError, match=f"(?s)parts.csv.*{message}"):
        sparewise.ingest(write_folder(parts=f"{HEADER},block_id\n{parts}"))


def test_who_can_change_a_part(tmp_path):
    codes = {"PAOZZ": True, "pa-czz": True, "PA5DD": True, "PAFZZ": False, "PADDD": False}
    codes |= {"XAOZZ": False, "": None}
    lines = "".join(f"P{row},1,A,{code},\n" for row, code in enumerate(codes))
    read = read_text(tmp_path, f"{HEADER},SMR,Crew can change\n{lines}Q,1,A,PADDD,yes\n")
    assert read.values("crew_replaceable") == [*codes.values(), True]
    with pytest.raises(InputError, match=r"(?s)row 3.*no SMR code"):
        sparewise.ingest(write_folder(parts=f"{HEADER},smr\nA,1,,\nB,1,A,SHOP1"))


def test_an_indented_list_may_start_with_the_system_and_repeat_an_assembly():
    lines = "0,RADAR,1\n1,TX,2\n2,PSU,1\n3,FUSE,2\n1,RX,1\n2,PSU,1\n3,FUSE,{}\n1,PSU,1"
    sparewise.ingest(write_folder(bom="Level,niin,qty\n" + lines.format(2)))
    found = rows("SELECT niin, sum(installed), max(parent_niin) FROM where_used GROUP BY 1")
    assert sorted(found)[:2] == [("FUSE", 8, "PSU"), ("PSU", 4, "TX")]
    assert ("TX", 2, None) in found
    with pytest.raises(InputError, match=r"(?s)row 7.*listed further up with other parts"):
        sparewise.ingest(write_folder(bom="Level,niin,qty\n" + lines.format(3)))


def test_a_failure_logged_against_a_part_and_its_assembly_counts_once():
    events = """
        job_id,asset,niin,date,action,quantity,severity
        J1,S,BOX,2020-01-01,failure,1,
        J1,S,SUB,2020-01-01,failure,1,
        J1,S,CHIP,2020-01-20,failure,1,
        ,S,BOX,2020-02-01,failure,1,
        J2,S,CHIP,2020-02-01,failure,1,
        J3,S,BOX,2020-03-01,failure,1,
        J4,S,CHIP,2020-03-01,failure,1,
        J5,S,BOX,2020-04-01,failure,3,
        J5,S,CHIP,2020-04-01,failure,1,
        J6,S,BOX,2020-05-01,failure,1,
        J6,S,CHIP,2020-05-01,failure,1,noncritical
        ,T,BOX,2020-03-01,failure,1,
    """
    parts = f"{HEADER}\nBOX,3,\nSUB,1,BOX\nCHIP,1,SUB"
    assets = "asset,observed_from,observed_to\nS,2020-01-01,2021-01-01\nT,2020-01-01,2021-01-01"
    sparewise.ingest(write_folder(parts=parts, events=events, assets=assets))
    fit = sparewise.fit()
    assert {rate.niin: rate.failures for rate in fit.rates} == {"BOX": 5, "SUB": 0, "CHIP": 4}
    assert any("counted once, as the part's (3)" in text for text in fit.warnings)
    roles = {each.role: each.rows for each in sparewise.explain("BOX").records}
    assert roles["left out"] == (2, 5)
