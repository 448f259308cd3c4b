import tomllib
from datetime import date

import pytest

import sparewise
from sparewise.schemas import InputError
from support.cases import CASES, read_tables
from support.exports import MB51, MB52, OIL, PRICES, SEAL, USED, movements, stock_rows, write


def drafted(folder):
    """Each table as the written draft reads it."""
    result = sparewise.inspect(folder, write=True)
    assert [problem for file in result.files for problem in file.problems] == []
    return read_tables(folder)


def used(read):
    return dict(read.rows.select("niin", "quantity").group_by("niin").sum().rows())


def csv_files(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")


@pytest.mark.parametrize("language", MB51)
def test_goods_movements_in_each_language(tmp_path, language):
    name = "mb51.XLSX" if language in ("en", "es") else "mb51.csv"
    rows = movements(signed=language != "technical")
    write(tmp_path / name, MB51[language], rows, continental=language in ("de", "pt", "fr"))
    tables = drafted(tmp_path)
    assert (used(tables["events"]), tables["events"].faults.height) == (USED, 0)
    assert dict(tables["catalog"].values("niin", "unit_cost")) == pytest.approx(PRICES)
    assert "Z61" in tables["events"].notes


@pytest.mark.parametrize("language", MB52)
def test_stock_in_each_language_is_read_without_any_settings(tmp_path, language):
    write(tmp_path / "export.csv", MB52[language], stock_rows())
    tables = read_tables(tmp_path)
    assert tables["stock"].values("on_hand") == [2, 1, 0]
    assert tables["catalog"].values("unit_cost") == [12.5, 4, None]
    assert "layout_recognised" in tables["stock"].codes


def test_a_movement_type_is_known_by_its_values(tmp_path):
    write(tmp_path / "a.csv", MB51["en"].replace("Movement Type", "Tipo mov."), movements())
    assert used(drafted(tmp_path)["events"]) == USED


def test_a_list_saved_from_the_screen(tmp_path):
    rule = "-" * 60
    lines = ["05.01.2024   Material Document List   1", rule, "|Material|MvT|Pstng Date|Quantity|"]
    lines += [rule, "|A-1 |261|14.02.2023|  2- |", "|A-1 |101|15.02.2023|  9  |", rule]
    (tmp_path / "list.txt").write_text("\n".join([*lines, ""]))
    assert used(drafted(tmp_path)["events"]) == {"A-1": 2}


def test_order_components_take_equipment_type_and_status_from_their_orders(tmp_path):
    orders = [
        ["DT-01", 9001, "Leak", "CRM", date(2023, 1, 2), "TECO CNF"],
        ["DT-02", 9002, "Service", "PRM", date(2023, 2, 2), "TECO CNF"],
        ["DT-02", 9003, "Raised twice", "CRM", date(2023, 3, 2), "CLSD DLFL"],
    ]
    headers = "Equipment|Order|Description|Order Type|Basic start date|System status"
    write(tmp_path / "IW39.XLSX", headers, orders)
    lines = [(9001, 1, None), (9001, 5, "X"), (9002, 2, None), (9002, 0, None), (9003, 4, None)]
    lines += [(9001, 1, None), (9002, 1, None), (9999, 3, None)]
    write(
        tmp_path / "MB25.XLSX",
        "Order|Item number of reservation|Material|Requirement Quantity|Item deleted|"
        "Requirements date",
        [[order, 1, SEAL, n, deleted, date(2023, 4, 5)] for order, n, deleted in lines],
    )
    events = drafted(tmp_path)["events"]
    assert events.values("asset", "quantity") == [
        *[("DT-01", 1), ("DT-02", 2), ("DT-01", 1), ("DT-02", 1), ("UNASSIGNED", 3)]
    ]
    assert set(events.values("action")) == {"failure"}
    assert {"work_types_assumed", "lookup_key_unknown"} <= set(events.codes)


def test_bins_give_way_to_stock_and_components_to_movements(tmp_path):
    bins = [[SEAL, 5, 4, "A-1"], [SEAL, -1, -1, "999"], [None, 0, 0, "A-2"]]
    write(tmp_path / "lx02.csv", "Material|Total Stock|Available stock|Storage Bin", bins)
    assert read_tables(tmp_path)["stock"].values("on_hand") == [3, 0]
    write(tmp_path / "mb52.csv", MB52["en"], stock_rows())
    write(tmp_path / "mb51.csv", MB51["en"], movements())
    line = [SEAL, 9, date(2023, 1, 1)]
    write(tmp_path / "mb25.csv", "Material|Requirement Quantity|Requirements date", [line])
    result = sparewise.inspect(tmp_path, write=True)
    left_out = [each.text.split()[0] for each in result.notices if "left_out_by" in each.code]
    assert left_out == ["lx02.csv", "mb25.csv"]
    assert used(read_tables(tmp_path)["events"]) == USED


@pytest.mark.parametrize(
    ("headers", "sign"),
    [
        ("ITEMNUM,ASSETNUM,ACTUALDATE,QUANTITY,REFWO,ISSUETYPE,UNITCOST", -1),
        ("Item,Asset,Transaction Date,Quantity,Work Order,Type,Unit Cost", 1),
    ],
)
def test_maximo_issues_with_their_work_orders(tmp_path, headers, sign):
    lines = [(2, 1001, "ISSUE"), (-1, 1001, "RETURN"), (3, 1002, "ISSUE"), (1, 1003, "ISSUE")]
    issues = "".join(f"P-1,C1,2023-01-15,{sign * n},{job},{kind},7\n" for n, job, kind in lines)
    orders = "WONUM,WORKTYPE,STATUS\n1001,CM,CLOSE\n1002,PM,CLOSE\n1003,CM,CAN\n"
    csv_files(tmp_path, issues=f"{headers}\n{issues}", orders=orders)
    tables = drafted(tmp_path)
    actions = [("failure", 2), ("failure", -1), ("preventive", 3)]
    assert tables["events"].values("action", "quantity") == actions
    assert set(tables["catalog"].values("unit_cost")) == {7}


def test_a_log_in_a_file_a_year_with_costs_apart(tmp_path):
    header = "Turbine_ID;Component;Timestamp;Remarks\n"
    csv_files(
        tmp_path,
        failures_2016=header + "T01;GEARBOX;2016-07-18T02:10:00+00:00;Pump damaged\n",
        failures_2017=header + "T06;GENERATOR;2017-08-21T14:47:00+00:00;Replaced\n",
        money="Component,Replacement Cost,Repair Cost\n"
        "GEARBOX,100000,20000\nGENERATOR,60000,15000\n",
    )
    assert drafted(tmp_path)["catalog"].values("unit_cost") == [100_000, 60_000]
    blocks = tomllib.loads((tmp_path / "sparewise.toml").read_text())["source"]
    assert [block["file"] for block in blocks] == ["failures_*.csv", "money.csv"]


def test_columns_and_keys_of_no_known_name_are_found_by_their_cells(tmp_path):
    csv_files(
        tmp_path,
        a="Ref,Thing,Wann,Qty drawn\n"
        + "".join(f"J{n},{'AB'[n % 2]}-1,{n + 12}/03/2023,2\n" for n in range(1, 7)),
        b="Ticket,Vehicle Reg,Class\n"
        + "".join(f"J{n},V{n % 2},{'Planned' if n == 1 else 'Breakdown'}\n" for n in range(1, 9)),
        parts="niin,quantity\nA-1,1\nB-1,1\n",
    )
    first = drafted(tmp_path)["events"].values("asset", "niin", "action", "quantity")[:2]
    assert first == [("V1", "B-1", "preventive", 2), ("V0", "A-1", "failure", 2)]


@pytest.mark.parametrize("codes", ["OUT IN", "Salida Entrada", "Issued Received"])
def test_receipts_in_a_storeroom_s_transactions_are_not_use(tmp_path, codes):
    out, into = codes.split()
    lines = f"A,2023-01-01,{out},2\nA,2023-01-02,{into},50\nA,2023-02-01,{out},1\n"
    csv_files(tmp_path, stock_movements=f"Part Number,Date,Kind,Qty\n{lines}")
    assert used(drafted(tmp_path)["events"]) == {"A": 3}


@pytest.mark.parametrize("months", ["2023-11 2023-12", "Nov-23 Dec-23", "11/2023 12/2023"])
def test_demand_with_a_row_for_each_month(tmp_path, months):
    lines = "".join(f"A,{month},2\nB,{month},0\n" for month in months.split())
    csv_files(tmp_path, history=f"item,period,demand\n{lines}")
    events = drafted(tmp_path)["events"]
    assert (used(events), [day.month for day in events.values("date")]) == ({"A": 4}, [11, 12])


def test_a_sheet_with_the_columns_of_two_tables_gives_both(tmp_path):
    csv_files(tmp_path, a="niin,quantity,on_hand\nA,4,1\n", b="niin,quantity,mtbf\nB,1,500\n")
    assert set(drafted(tmp_path)) == {"parts", "stock", "failure_metrics"}


def test_a_draft_keeps_the_doubt_that_a_parts_list_is_stock(tmp_path):
    csv_files(tmp_path, onboard_spares="NSN,Qty\nA,3\n")
    assert drafted(tmp_path)["parts"].codes == ["settings_guessed"]


def test_pub_log_files_get_no_block(tmp_path):
    csv_files(tmp_path, V_DSS_WEIGHT_AND_CUBE="NIIN,DSS_WEIGHT,DSS_CUBE\n000000042,1.5,0.2\n")
    assert list(drafted(tmp_path)) == ["catalog"]
    assert "[[source]]" not in (tmp_path / "sparewise.toml").read_text()


def test_a_draft_settles_what_would_stop_the_load(tmp_path):
    lines = [f"M1,P,0{day}/02/2023,High,1\n" for day in (1, 3, 5, 7)] + ["M1,P,soon,Low,1\n"]
    csv_files(tmp_path, jobs="Machine,Part No,Date,Severity,Qty\n" + "".join(lines))
    events = drafted(tmp_path)["events"]
    assert [day.month for day in events.values("date")] == [2] * 4
    settings = tomllib.loads((tmp_path / "sparewise.toml").read_text())
    assert 0.2 <= settings["plan"]["max_rejects"] < 0.25
    assert {"date_format.date", "columns.severity"} <= set(settings["source"][0]["guessed"])


def test_the_draft_takes_the_date_column_without_blanks():
    files = {file.file: file for file in sparewise.inspect(CASES / "blank-close-date").files}
    assert 'columns.date = "Request Date"' in files["events.csv"].source_block


def test_a_draft_says_when_it_converts_a_unit(tmp_path):
    csv_files(tmp_path, rates="niin,MTBF (days)\nA,3\n")
    assert "is in days, and is converted" in sparewise.inspect(tmp_path).files[0].source_block


def test_a_parts_list_is_not_taken_for_an_export_that_it_resembles(tmp_path):
    csv_files(tmp_path, parts="Material,Quantity,Total Stock,2021,2022,2023\nA,4,9,1,0,2\n")
    assert list(read_tables(tmp_path)) == ["parts"]
    assert used(drafted(tmp_path)["events"]) == {"A": 3}


def test_a_stray_export_does_not_add_to_a_folder_s_own_stock(tmp_path):
    csv_files(tmp_path, stock="niin,on_hand\nA,1\n")
    write(tmp_path / "x.csv", MB52["en"], stock_rows())
    assert read_tables(tmp_path)["stock"].values("niin") == ["A"]


def test_a_user_adds_a_layout_and_a_header(tmp_path, monkeypatch):
    (tmp_path / "layouts").mkdir()
    (tmp_path / "layouts" / "ours.toml").write_text(
        '[fields]\npart = "Teilenr"\nday = "Booked"\ncount = "Pcs"\nkind = "Txn"\n'
        '[[layout]]\nname = "Our storeroom"\nneeds = ["part", "day", "count", "kind"]\n'
        'movements = { field = "kind", issues = ["OUT"], not_use = ["IN"] }\n'
        '[[layout.source]]\ntable = "events"\n'
        'columns = { niin = "part", date = "day", quantity = "count" }\n'
    )
    csv_files(tmp_path, x="Teilenr,Booked,Pcs,Txn\nA,2023-01-01,2,OUT\nA,2023-01-02,9,IN\n")
    assert used(read_tables(tmp_path)["events"]) == {"A": 2}
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "sap.toml").write_text('[fields]\nunrestricted = "Utilizzo libero"\n')
    monkeypatch.setenv("SPAREWISE_LAYOUTS", str(tmp_path / "site"))
    csv_files(tmp_path, y=f"Material,Utilizzo libero\n{OIL},3\n")
    assert read_tables(tmp_path)["stock"].values("on_hand") == [3]


def test_a_slip_in_a_layout_is_named(tmp_path):
    (tmp_path / "layouts").mkdir()
    (tmp_path / "layouts" / "ours.toml").write_text(
        '[fields]\npart = "P"\n[[layout]]\nname = "x"\nneeds = ["prat"]\n'
    )
    csv_files(tmp_path, x="a,b\n1,2\n")
    with pytest.raises(InputError, match=r"(?s)ours\.toml.*Did you mean 'part'"):
        sparewise.inspect(tmp_path)
