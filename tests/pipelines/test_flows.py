"""The flow and its schedule, on the one real Prefect server that `sparewise schedule` starts."""

import csv
import itertools
import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from datetime import UTC, datetime
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest

import sparewise
from sparewise import pipelines, schedule
from sparewise.pipelines import steps
from support.command_line import invoke
from support.folders import ROOT, write_folder
from support.receiver import receiver
from support.stores import PARTS, plant, rows, stock

pytestmark = pytest.mark.slow

PATIENCE_SECONDS = 400


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.5)
    return found


def a_users_own_prefect(home, server_url):
    home.mkdir()
    (home / "prefect.db").write_bytes(b"An older Prefect's database")
    profile = f'active = "work"\n[profiles.work]\nPREFECT_API_URL = "{server_url}/api"\n'
    (home / "profiles.toml").write_text(profile)


def assert_the_users_prefect_is_untouched(scheduled):
    assert (scheduled.home / "prefect/prefect.db").read_bytes() == b"An older Prefect's database"
    assert scheduled.profiles_server.bodies == []


def children_of(process):
    threads = Path(f"/proc/{process.pid}/task")
    return [pid for file in threads.glob("*/children") for pid in file.read_text().split()]


@pytest.fixture(scope="module")
def scheduled(tmp_path_factory):
    home, port = tmp_path_factory.mktemp("scheduled"), free_port()
    plant(home / "plant")
    command = [sys.executable, "-m", "sparewise", "schedule", "plant", "--json", "--days", "120"]
    with (
        pytest.MonkeyPatch.context() as patch,
        (home / "log").open("w") as log,
        receiver() as profiles_server,
    ):
        a_users_own_prefect(home / "prefect", profiles_server.url)
        patch.setenv("HOME", str(home))
        patch.setenv("PREFECT_HOME", str(home / "prefect"))
        for name in ("PREFECT_API_URL", "SPAREWISE_DB"):
            patch.delenv(name, raising=False)
        command += ["--every", "2", "--port", str(port)]
        # With Prefect's usual retries, it takes minutes to miss the server.
        hasty = os.environ | {"PREFECT_CLIENT_MAX_RETRIES": "1"}
        process = subprocess.Popen(
            command, cwd=home, env=hasty, stdout=subprocess.PIPE, stderr=log, text=True
        )
        try:
            lines = list(itertools.takewhile(lambda line: line != "}\n", process.stdout))
            assert lines, (home / "log").read_text()
            announced = json.loads("".join(lines) + "}")
            with httpx.Client(base_url=announced["api_url"], trust_env=False, timeout=60) as api:
                ours = {"home": home, "port": port, "process": process, "api": api}
                yield SimpleNamespace(**ours, **announced, profiles_server=profiles_server)
        finally:
            process.terminate()
            process.communicate(timeout=PATIENCE_SECONDS)


@pytest.fixture
def server(scheduled, monkeypatch):
    """The same server, as one that the user already has."""
    deployment = deployment_of(scheduled, scheduled.deployment)["id"]
    scheduled.api.post(f"/deployments/{deployment}/pause_deployment")
    monkeypatch.setenv("PREFECT_API_URL", scheduled.api_url)
    monkeypatch.setattr(pipelines.flows, "RETRY_DELAYS_SECONDS", [0.01, 0.01])
    return scheduled


def deployment_of(server, name):
    return server.api.get(f"/deployments/name/{name}").json()


def runs(server, **wanted):
    """The runs that have started, oldest first."""
    query = {"flow_runs": {"state": {"name": {"not_any_": ["Scheduled", "Skipped"]}}, **wanted}}
    found = server.api.post("/flow_runs/filter", json=query).json()
    return sorted((run for run in found if run["start_time"]), key=lambda run: run["start_time"])


def last_direct_run(server):
    return runs(server, deployment_id={"is_null_": True})[-1]


def artifacts(server, run):
    query = {"artifacts": {"flow_run_id": {"any_": [run["id"]]}}}
    return {
        a["key"].split("-")[0]: a["data"]
        for a in server.api.post("/artifacts/filter", json=query).json()
    }


def test_a_scheduled_run_plans_and_a_new_file_changes_the_plan(scheduled):
    deployment = deployment_of(scheduled, scheduled.deployment)["id"]

    def finished():
        return [r for r in runs(scheduled, deployment_id={"any_": [deployment]}) if r["end_time"]]

    def listed():
        with (scheduled.home / "results" / "spares.csv").open() as file:
            return {row["niin"] for row in csv.DictReader(file)}

    first = wait_for(finished)[0]
    assert first["state_name"] == "Completed", first["state"]["message"]
    assert listed() == {"PUMP", "SEAL"}
    assert "120 days" in artifacts(scheduled, first)["spares"]
    assert "Data quality" in artifacts(scheduled, first)["data"]

    plant(scheduled.home / "plant", stock=stock(PUMP=50))
    later = wait_for(
        lambda: [
            r for r in finished() if "PUMP" not in artifacts(scheduled, r).get("spares", "PUMP")
        ]
    )[0]
    skipped = {"flow_runs": {"state": {"name": {"any_": ["Skipped"]}}}}
    wait_for(lambda: scheduled.api.post("/flow_runs/count", json=skipped).json())
    scheduled.api.post(f"/deployments/{deployment}/pause_deployment")
    assert (later["auto_scheduled"], later["state_name"], listed()) == (True, "Completed", {"SEAL"})
    assert all(a["end_time"] <= b["start_time"] for a, b in itertools.pairwise(finished()))


def test_the_server_keeps_to_this_machine(scheduled):
    settings = scheduled.api.get("/admin/settings").json()["server"]
    assert not settings["analytics_enabled"]
    assert not settings["ui"]["show_promotional_content"]
    assert "*" not in settings["api"]["cors_allowed_origins"]
    assert scheduled.ui_url == f"http://127.0.0.1:{scheduled.port}"
    assert "Prefect" in scheduled.api.get(scheduled.ui_url, follow_redirects=True).text
    if sys.platform == "linux":
        sockets = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()]
        bound = {fields[1] for fields in sockets if fields[1].endswith(f":{scheduled.port:04X}")}
        assert f"0100007F:{scheduled.port:04X}" in bound
        assert f"00000000:{scheduled.port:04X}" not in bound


def test_a_server_that_only_a_profile_names_is_never_used(scheduled):
    """The run starts a temporary server, whose database is the schedule's."""
    command = [sys.executable, "-m", "sparewise", "run", plant(), "--prefect", "--json"]
    result = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    for notices in (result["notices"], scheduled.notices):
        assert "prefect_profile_ignored" in [notice["code"] for notice in notices]
    assert last_direct_run(scheduled)["parameters"]["db"] == str(Path("sparewise.duckdb").resolve())
    assert_the_users_prefect_is_untouched(scheduled)


def test_the_manuals_automation_passes_on_each_event_once(server):
    page = (ROOT / "docs/reference/scheduling.md").read_text(encoding="utf-8")
    (script,) = re.findall(r"```py\n(.*?)```", page, re.DOTALL)
    assert script.count("://") == script.count("http://127.0.0.1:8080") == 1
    with receiver() as hook:
        script = script.replace("http://127.0.0.1:8080", hook.url)
        subprocess.run([sys.executable, "-c", script], check=True)

        def received(event):
            return [body for body in map(json.loads, hook.bodies) if body["event"] == event]

        def run_flow(**arguments):
            from sparewise.deployment import spares_flow

            places = {"folder": "quiet", "db": "sparewise.duckdb", "out": "results"}
            return pipelines.flows.outcome_of(spares_flow, places | arguments).systems[0]

        plant("quiet")
        first = run_flow()
        run_flow(silence_days=1e-9)
        plant("quiet", stock=stock(PUMP=50, STRANGER=1), parts=PARTS + "\nNEW,1,Unrated,5")
        later = run_flow(silence_days=1e-9)
        wait_for(lambda: len(received("sparewise.list.changed")) == 2)
        wait_for(lambda: received("sparewise.records.stopped"))
        codes = {each.code for each in first.notices + later.notices if each.effect != "none"}
        wait_for(lambda: {body["code"] for body in received("sparewise.notice.raised")} == codes)
        for automation in server.api.post("/automations/filter").json():
            server.api.delete(f"/automations/{automation['id']}")

    changes = sorted(received("sparewise.list.changed"), key=lambda body: body["plan_id"])
    assert [(body["previous_total_spares"], body["total_spares"]) for body in changes] == [
        (None, first.total_spares),
        (first.total_spares, later.total_spares),
    ]
    assert codes - {each.code for each in first.notices}
    assert len(hook.bodies) == 2 + 1 + len(codes)


def test_the_flow_gives_the_direct_runs_plan_and_refits_only_for_new_data(server):
    folder = plant()
    through_prefect = sparewise.run(folder)
    assert last_direct_run(server)["state_name"] == "Completed"
    assert through_prefect.systems == sparewise.run(folder, db="d.duckdb", prefect=False).systems
    fitted = rows("SELECT fitted_at FROM out.fits")
    assert sparewise.run(folder).systems == through_prefect.systems
    assert rows("SELECT fitted_at FROM out.fits") == fitted


def test_a_passing_fault_is_retried_but_bad_data_fails_and_the_plan_stays(server, monkeypatch):
    attempts, load = [], steps.load_paths

    def locked_at_first(*arguments, **keywords):
        attempts.append(arguments)
        if len(attempts) == 1:
            raise sparewise.TemporaryError("parts.csv is locked.")
        return load(*arguments, **keywords)

    monkeypatch.setattr(steps, "load_paths", locked_at_first)
    sparewise.run(plant())
    assert (len(attempts), last_direct_run(server)["state_name"]) == (2, "Completed")

    good = Path("results/spares.csv").read_bytes()
    result = invoke("run", plant(stock=stock(PUMP="many")))
    assert (result.exit_code, len(attempts)) == (1, 3)
    assert "stock.csv, row 2" in result.stderr
    run = last_direct_run(server)
    assert (run["state_type"], "stock.csv, row 2" in run["state"]["message"]) == ("FAILED", True)
    assert "The run failed" in artifacts(server, run)["data"]
    assert Path("results/spares.csv").read_bytes() == good


def test_a_target_out_of_reach_shows_as_infeasible(server):
    result = invoke("run", plant(), "--max-spares", "PUMP=0", "--json")
    assert (result.exit_code, json.loads(result.stdout)["systems"][0]["feasible"]) == (3, False)
    run = last_direct_run(server)
    assert (run["state_type"], run["state_name"]) == ("FAILED", "Infeasible")
    assert "No list reaches the target" in run["state"]["message"]


@pytest.fixture(scope="module")
def cluster(scheduled):
    pytest.importorskip("prefect_dask")
    from support.cluster import local_cluster

    with local_cluster() as client:
        yield client


def three_plants_and_a_faulty_one():
    systems = {"A": "900", "B": "700", "C": "500", "UNPRICED": ""}
    return write_folder(
        parts="system,niin,quantity,unit_cost\n"
        + "".join(f"{name},PUMP,2,{price}\n{name},SEAL,4,20\n" for name, price in systems.items()),
        metrics="system,niin,energized_hours,critical_failures\n"
        + "".join(
            f"{name},PUMP,40000,{5 + i}\n{name},SEAL,9000,9\n" for i, name in enumerate(systems)
        ),
    )


def test_a_cluster_gives_the_same_plans_even_if_a_worker_is_killed(server, cluster):
    from support.cluster import killing_a_busy_worker

    folder, options = three_plants_and_a_faulty_one(), {"minimize": "cost", "verify": True}
    here = sparewise.run(folder, db="here.duckdb", prefect=False, **options)
    with killing_a_busy_worker(cluster):
        there = sparewise.run(folder, dask=cluster.scheduler.address, **options)
    assert [plan.system for plan in there.systems] == ["A", "B", "C"]
    assert (there.systems, there.errors) == (here.systems, here.errors)
    assert "unit_cost" in there.errors["UNPRICED"]


def test_a_lone_system_sends_its_simulation_to_the_cluster(server, cluster, monkeypatch):
    from distributed import get_task_stream

    monkeypatch.setattr("sparewise.pipelines.cluster.WORTH_SENDING_SECONDS", 0)
    here = sparewise.run(plant(), db="here.duckdb", prefect=False, verify=True)
    with get_task_stream(cluster) as stream:
        there = sparewise.run("plant", dask=cluster.scheduler.address, verify=True)
    assert {task["status"] for task in stream.data} == {"OK"}
    assert there.systems == here.systems


def test_a_worker_of_an_existing_pool_runs_the_deployment(server):
    with pytest.raises(sparewise.SparewiseError, match="no work pool 'ours'"):
        schedule(plant(), cron="0 2 1 1 *", work_pool="ours")
    from prefect.workers.process import ProcessWorker

    template = ProcessWorker.get_default_base_job_template()
    server.api.post(
        "/work_pools/", json={"name": "ours", "type": "process", "base_job_template": template}
    )
    made = schedule("plant", cron="0 2 1 1 *", timezone="Asia/Tokyo", work_pool="ours", days=30)
    new_year = [(time.month, time.day, time.hour, str(time.tzinfo)) for time in made.next_runs]
    assert new_year == [(1, 1, 2, "Asia/Tokyo")] * 3
    deployment = deployment_of(server, made.deployment)
    assert deployment["global_concurrency_limit"]["limit"] == 1
    assert deployment["schedules"][0]["schedule"]["timezone"] == "Asia/Tokyo"
    assert deployment["job_variables"]["env"]["DO_NOT_TRACK"] == "1"
    # Its first run is due at once, though the interval is a day.
    schedule("plant", every=86_400, work_pool="ours", days=30)
    worker = ["worker", "start", "--pool", "ours", "--run-once", "--install-policy", "never"]
    subprocess.run([sys.executable, "-m", "prefect", *worker], check=True, timeout=PATIENCE_SECONDS)
    (run,) = runs(server, deployment_id={"any_": [deployment["id"]]})
    assert run["state_name"] == "Completed", run["state"]["message"]
    assert rows("SELECT days FROM plan_history") == [(30,)]
    assert Path("results/report.html").exists()


@pytest.mark.parametrize(
    ("flags", "exit_code", "message"),
    [
        ([], 2, "either cron or every"),
        (["--cron", "* * * * *", "--every", 5], 2, "either cron or every"),
        (["--cron", "nightly"], 2, "not a cron schedule"),
        (["--cron", "0 0 2 * * *"], 2, "more than five fields"),
        (["--cron", "0 2 30 2 *"], 2, "never comes"),
        (["--cron", "0 2 * * *", "--timezone", "Mars"], 2, "Europe/London"),
        (["--every", 5, "--days", 0], 2, "days"),
        (["--every", 5, "--work-pool", "ours"], 2, "needs PREFECT_API_URL"),
        (["--every", 5], 1, "is in use"),
    ],
)
def test_a_slip_is_refused_before_anything_starts(scheduled, flags, exit_code, message):
    result = invoke("schedule", plant(), "--port", scheduled.port, *flags)
    assert (result.exit_code, message in result.stderr) == (exit_code, True), result.output


@pytest.mark.skipif(sys.platform != "linux", reason="It finds the children in /proc")
def test_the_schedule_goes_on_after_its_server_is_killed(scheduled):
    deployment = deployment_of(scheduled, scheduled.deployment)["id"]
    log = scheduled.home / "log"
    assert "Traceback" not in log.read_text()
    scheduled.api.post(f"/deployments/{deployment}/pause_deployment")
    (server,) = [
        int(pid)
        for pid in children_of(scheduled.process)
        if b"server_process" in Path(f"/proc/{pid}/cmdline").read_bytes()
    ]
    os.kill(server, signal.SIGKILL)
    wait_for(lambda: "is back" in log.read_text() or scheduled.process.poll() is not None)
    assert scheduled.process.poll() is None, log.read_text()
    assert deployment_of(scheduled, scheduled.deployment)["paused"]

    back_at = datetime.now(UTC).isoformat()
    scheduled.api.post(f"/deployments/{deployment}/resume_deployment")
    since = {"deployment_id": {"any_": [deployment]}, "start_time": {"after_": back_at}}
    wait_for(lambda: "Completed" in [run["state_name"] for run in runs(scheduled, **since)])


@pytest.mark.skipif(sys.platform != "linux", reason="It finds the children in /proc")
def test_sigterm_stops_everything_that_the_command_started(scheduled):
    """Last, since it stops the server."""
    children = children_of(scheduled.process)
    assert children
    os.kill(scheduled.process.pid, signal.SIGTERM)
    assert scheduled.process.wait(PATIENCE_SECONDS) == 0
    assert [pid for pid in children if Path(f"/proc/{pid}").exists()] == []
    socket.create_server(("127.0.0.1", scheduled.port)).close()
    log = (scheduled.home / "log").read_text()
    assert "Traceback" not in log.rpartition("is back, and the schedule goes on")[2]
    assert "could not be paused" not in log
    assert scheduled.process.stdout.read() == ""
    assert_the_users_prefect_is_untouched(scheduled)
