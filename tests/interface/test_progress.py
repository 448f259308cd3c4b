"""Long work is refused at once, or shows its progress even in a log file."""

import json
import time
from pathlib import Path

from sparewise.models.missions import phases
from sparewise.pipelines import progress
from support.command_line import invoke


def mission(phase_count, units):
    path = Path("long.toml")
    phase = '[[phase]]\nname = "P{}"\nhours = 1\nneeds = {{ S = 1 }}\n'
    system = f'[[system]]\nname = "S"\ninstalled = {units}\nfailures_per_hour = 1e-4\n'
    path.write_text("".join(map(phase.format, range(phase_count))) + system)
    return path


def test_a_mission_past_the_limit_is_refused_before_any_work(monkeypatch):
    monkeypatch.delattr(phases, "_carried")
    result = invoke("mission", mission(2_000, 1_000))
    assert result.exit_code == 1
    assert "2,000 phases times 1,000 installed units is past the limit" in result.stderr


def test_a_log_gets_lines_of_progress_and_the_json_stays_whole(monkeypatch):
    from sparewise.cli import progress_bars

    written, write, carry = [], progress_bars._write_line, phases._carried
    phases_begun = iter(range(4))

    def linger_half_way(*arguments):
        if next(phases_begun) == 2:
            deadline = time.monotonic() + 60
            while not any("50%" in line for line in written) and time.monotonic() < deadline:
                time.sleep(0.01)
        return carry(*arguments)

    monkeypatch.setattr(progress, "FIRST_LINE_SECONDS", 0.01)
    monkeypatch.setattr(progress, "LONGEST_SILENCE_SECONDS", 0.01)
    monkeypatch.setattr(progress_bars, "_write_line", lambda x: (write(x), written.append(x)))
    monkeypatch.setattr(phases, "_carried", linger_half_way)
    result = invoke("mission", mission(4, 2), "--json")
    assert "s: Following 4 phases, 50% done\n" in result.stderr
    assert json.loads(result.stdout)["feasible"]
