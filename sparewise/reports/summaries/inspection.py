"""The summary of `inspect`."""

from ...results import InspectedFile, InspectResult
from .summary import Block, Summary
from .tables import Table


def of_inspect(result: InspectResult) -> Summary:
    """After --write the blocks are in the file, so each sheet gets a line and its guesses."""
    files = [file for file in result.files if file.source_block != "" or file.problems]
    if result.written:
        return Summary(
            answer=f"Wrote {result.written}. Check its guesses, then run its folder.",
            body=[_of_written_file(file) for file in files],
        )
    return Summary(body=[_of_file(file) for file in files], folds_notices=False)


def _name(file: InspectedFile) -> str:
    return file.file if file.sheet is None else f"{file.file}, sheet {file.sheet}"


def _problems(file: InspectedFile) -> list[str]:
    return [f"Problem: {problem}" for problem in file.problems]


def _of_written_file(file: InspectedFile) -> Summary:
    if file.source_block is None:
        return Summary(answer=f"{_name(file)}: cannot be read", body=_problems(file))
    taken = (
        f"read as {', '.join(file.drafted_tables)}"
        if file.drafted_tables
        else "no table of its own"
    )
    details = [
        f"Guess: {name}{_guessed_value(file, name)}: {reason}"
        for name, reason in file.guesses.items()
    ]
    layout = f"{file.layout}, " if file.layout else ""
    return Summary(answer=f"{_name(file)}: {layout}{taken}", body=[*details, *_problems(file)])


def _guessed_value(file: InspectedFile, name: str) -> str:
    setting, _, column = name.partition(".")
    value = {"columns": file.columns, "constants": file.constants}.get(setting, {}).get(column)
    return f" = {value!r}" if value else ""


def _of_file(file: InspectedFile) -> Summary:
    if file.source_block is None:
        return Summary(answer=f"{_name(file)}: cannot be read", body=_problems(file))
    taken = f"taken for {file.table}" if file.table else "matches no table"
    body: list[Block] = []
    if file.drafted_tables and not file.table:
        taken = f"can be read as {', '.join(file.drafted_tables)} by the block below"
    elif file.layout and not file.table:
        taken = "no table of its own"
    else:
        rows = [
            *file.columns.items(),
            *((column, f"(always {value})") for column, value in file.constants.items()),
            *((column, "(missing)") for column in file.missing),
        ]
        body.append(Table(["Column", "Read from"], rows, brief_rows=None))
        if file.unread:
            body.append(f"Other columns: {', '.join(header[:40] for header in file.unread[:30])}")
    layout = f"{file.layout}, " if file.layout else ""
    block = (
        [Summary(answer=f"For sparewise.toml:\n\n{file.source_block}")] if file.source_block else []
    )
    return Summary(
        answer=f"{_name(file)}: {layout}{taken}, with its header in row {file.header_row}",
        body=[*body, *_problems(file), *block],
    )
