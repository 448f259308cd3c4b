"""The summary of `prune`."""

from sparewise.pipelines import pruning
from sparewise.schemas import counted

from .summary import Summary


def of_prune(result: pruning.PruneResult) -> Summary:
    plans = len(result.plan_ids)
    others = sum(result.results.values()) - plans
    rows = sum(file.rows for file in result.files)
    what = (
        f"{counted(plans, 'plan')}, {counted(others, 'other result')}, and {counted(rows, 'row')} "
        f"of {counted(len(result.files), 'replaced or withdrawn file')}."
    )
    before, after = (f"{size / 1e6:,.1f} MB" for size in (result.bytes_before, result.bytes_after))
    if result.dry_run:
        return Summary(body=[f"It would delete {what}", f"The store is unchanged, at {before}."])
    return Summary(body=[f"Deleted {what}", f"The store went from {before} to {after}."])
