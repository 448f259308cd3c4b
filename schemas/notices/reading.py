"""Notices about how files were read. `{file}` is a file's name, with its sheet if it has one."""

from .kinds import declare

_BLOCK = "its [[source]] block in sparewise.toml"

# Files and sheets that are left out.
FILE_NOT_A_TABLE = declare(
    "file_not_a_table",
    "none",
    "{file} is not a CSV, Excel or Parquet file, and was left out.",
    "If it holds records, save it as one of those.",
)
FILE_UNREADABLE = declare(
    "file_unreadable",
    "none",
    "{problem}",
    "If it holds no records, set ignore = true in " + _BLOCK + ".",
)
FILE_MATCHES_NO_TABLE = declare(
    "file_matches_no_table",
    "either",
    "{file} matches no table and was left out.",
    "`sparewise inspect` shows why. If it is not input, set ignore = true in " + _BLOCK + ".",
)
FILE_IS_A_PLAN = declare(
    "file_is_a_plan",
    "none",
    "{file} has both spares and on_hand, so is taken for a plan and is not read.",
    "If it is input, remove or rename its spares column.",
)
FILE_HAS_NO_ROWS = declare(
    "file_has_no_rows",
    "either",
    "{file} gives no rows: {cause}.",
    "Check the export and its `where`, or remove the file.",
)
SHEET_IS_EMPTY = declare(
    "sheet_is_empty", "either", "{file} is empty.", "Fill the sheet in, or delete it."
)
SHEET_LEFT_OUT = declare(
    "sheet_left_out",
    "none",
    "{file} is not taken for {table}; left out.",
    "To read it, name it with `sheet` in a [[source]] block.",
)
SHEET_IS_HIDDEN = declare(
    "sheet_is_hidden",
    "none",
    "{file} is hidden and was left out.",
    "To read it, unhide it or name it in a [[source]] block.",
)
BLOCK_MATCHES_NO_FILE = declare(
    "block_matches_no_file",
    "either",
    "sparewise.toml: no file beside it matches file = {pattern!r}.{hint}",
    "Add the file, or correct or remove the block.",
)
FILE_READ_TWICE = declare(
    "file_read_twice",
    "either",
    "{file} is read as {table} by each of two [[source]] blocks, whose settings are not merged.",
    "If it should be read once, make them one block.",
)

# How a file was decoded and split.
ENCODING_GUESSED = declare(
    "encoding_guessed",
    "none",
    "{file} is not UTF-8, and was read as Windows-1252.",
    "If its letters look wrong, set encoding in " + _BLOCK + ".",
)
ROW_MAY_BE_SHIFTED = declare(
    "row_may_be_shifted",
    "either",
    "{file}, row {row} has more cells than the header, the last blank.",
    "Check that no delimiter within a value has shifted its columns.",
)
ERROR_CELLS_READ_AS_BLANK = declare(
    "error_cells_read_as_blank",
    "either",
    "{file} has error cells such as #REF!, which an .xls file gives as blank.",
    "Save it as .xlsx to have them named.",
)
TOTALS_SKIPPED = declare(
    "totals_skipped",
    "none",
    "{file}: skipped as totals, footers or remarks: {rows}.",
    "If one is a record, fill in its other cells.",
)
DECADE_GUESSED = declare(
    "decade_guessed",
    "either",
    "{file}: YDDD dates are taken to lie in the ten years up to today.",
    "Set latest_date in its [[source]] block to fix the decade.",
)

# Headers.
COLUMN_NOT_READ = declare(
    "column_not_read",
    "either",
    "{file}: column {header!r} is not read. Did you mean {column!r}?",
    "Rename it, or set columns.{column} in " + _BLOCK + ': to that header, or to "" for none.',
)
COLUMN_HAS_RIVAL = declare(
    "column_has_rival",
    "either",
    "{file}: {column} is read from {used!r}, not {header!r}.",
    "To confirm or change that, set columns.{column} in " + _BLOCK + ".",
)
NAME_COLUMN_NOT_READ = declare(
    "name_column_not_read",
    "none",
    "{file}: column {header!r} is not read. Did you mean {column!r}?",
    "To take the names from it, set columns.{column} in " + _BLOCK + ".",
)
SECOND_TABLE_NOT_READ = declare(
    "second_table_not_read",
    "either",
    "{file} is read as {table} only, though it has the columns of {other} too.",
    "To read both, give it a [[source]] block for each in sparewise.toml.",
)
ROWS_ABOVE_HEADER = declare(
    "rows_above_header",
    "either",
    "{file}: rows above the header in row {row} look like data, and are not read.",
    "If they are, move the header above them.",
)
TIME_UNIT_CONTRADICTS_HEADER = declare(
    "time_unit_contradicts_header",
    "either",
    "{file}: column {header!r} is read in {unit}, as time_unit says.",
    "If the header is right, correct " + _BLOCK + ".",
)
NO_FAILURE_COLUMN = declare(
    "no_failure_column",
    "too_few",
    "{file} has neither failed nor failed_on, so none of its installations ends in a failure.",
    "Add one of the two columns, or map it in " + _BLOCK + ".",
)
PARTS_MAY_BE_STOCK = declare(
    "parts_may_be_stock",
    "either",
    "{file} is read as parts that are installed.",
    "If it lists spares on the shelf, head its count on_hand. Otherwise set table or ignore in "
    "a [[source]] block.",
)
PARTS_MAY_BE_A_LOG = declare(
    "parts_may_be_a_log",
    "either",
    "{file} is read as parts that are installed, though {header!r} suggests parts that were used.",
    'Set table = "events" or "parts" in a [[source]] block.',
)
REDUNDANCY_NOT_READ = declare(
    "redundancy_not_read",
    "too_many",
    "{file}: column {header!r} is not read, so every unit is taken to be needed.",
    "Redundancy goes in an rbd table.",
)

# Rows that are valid, but may not mean what they are read as.
_DIFFER = "{file}: the rows differ in {header!r}, which is not read, so "
PARTS_OF_SEVERAL_ASSETS = declare(
    "parts_of_several_assets",
    "either",
    _DIFFER + "they are added up as the parts of one ship.",
    "Keep one ship's rows with `where`.",
)
STOCK_OF_SEVERAL_ASSETS = declare(
    "stock_of_several_assets",
    "too_few",
    _DIFFER + "they are added up as one stock.",
    "If it is not pooled, keep one ship's with `where`.",
)
STOCK_IN_SEVERAL_CONDITIONS = declare(
    "stock_in_several_conditions",
    "too_few",
    _DIFFER + "all count as ready to fit.",
    "Keep the serviceable ones with `where`.",
)
STOCK_OF_SEVERAL_DATES = declare(
    "stock_of_several_dates",
    "too_few",
    _DIFFER + "the counts of all dates are added up.",
    "If each is a whole count, keep one with `where`.",
)
METRICS_OF_SEVERAL_ASSETS = declare(
    "metrics_of_several_assets",
    "either",
    _DIFFER + "only one counts where a NIIN's dated periods overlap.",
    "Add those up in the file.",
)
DUTY_CYCLE_BLANK = declare(
    "duty_cycle_blank",
    "too_few",
    "{file}: a blank duty_cycle is taken as 1, always energised. If that is too high, the rates "
    "are too low.",
    "Fill it in.",
)
STANDBY_WITHOUT_REQUIRED = declare(
    "standby_without_required",
    "too_many",
    "{file}: a standby block with no `required` needs all its units, so none of them stands by.",
    "Fill it in.",
)
WHERE_NEARLY_MATCHES = declare(
    "where_nearly_matches",
    "either",
    "{file}: `where` leaves out the rows with {value!r} under {header!r}.",
    "If that means {meant!r}, add it to the list.",
)
