"""The summary of `inspect`."""

from ...results import InspectedFile, InspectResult
from .summary import Block, Summary
from .tables import Table


def of_inspect(result: InspectResult) -> Summary:
    return Summary(body=[_of_file(file) for file in result.files], folds_notices=False)


def _of_file(file: InspectedFile) -> Summary:
    name = file.file if file.sheet is None else f"{file.file}, sheet {file.sheet}"
    problems = [f"Problem: {problem}" for problem in file.problems]
    if file.source_block is None:
        return Summary(answer=f"{name}: cannot be read", body=problems)
    taken = f"taken for {file.table}" if file.table else "matches no table"
    rows = [
        *file.columns.items(),
        *((column, f"(always {value})") for column, value in file.constants.items()),
        *((column, "(missing)") for column in file.missing),
    ]
    body: list[Block] = [Table(["Column", "Read from"], rows, brief_rows=None)]
    if file.unread:
        body.append(f"Other columns: {', '.join(header[:40] for header in file.unread)}")
    return Summary(
        answer=f"{name}: {taken}, with its header in row {file.header_row}",
        body=[*body, *problems, Summary(answer=f"For sparewise.toml:\n\n{file.source_block}")],
    )
