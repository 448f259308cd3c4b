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
    "Set columns.asset to this header in sparewise.toml, or keep one ship's rows with `where`.",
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
    "{file}: a blank duty_cycle is taken as 1, always energised, unless meters show the use. If "
    "that is too high, the rates are too low.",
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
LINES_WITHOUT_A_PART = declare(
    "lines_without_a_part",
    "too_few",
    "{file}: lines that name no part are taken for labour and left out: {rows}.",
    "Fill in any that did use a part. If none did, set where = {where} in " + _BLOCK + ".",
)
NUMBERS_NOT_SUPERSEDED = declare(
    "numbers_not_superseded",
    "none",
    "{file}: rows that lack the old or the new number supersede nothing: {rows}.",
    "Fill in any that should.",
)
FRACTIONS_ROUNDED_UP = declare(
    "fractions_rounded_up",
    "too_many",
    "{file}: fractional quantities, as of oil or hose, are rounded up: {rows}.",
    "To leave bulk materials out, use `where` in " + _BLOCK + ".",
)
NEGATIVE_DEMAND_LEFT_OUT = declare(
    "negative_demand_left_out",
    "too_many",
    "{file}: negative periods count as no demand: {rows}.",
    'If they are returns, set issue_sign = "positive" in ' + _BLOCK + " to net them.",
)
STOCK_NEGATIVE = declare(
    "stock_negative",
    "too_many",
    "{file}: negative stock is taken off the part's other rows, down to none: {rows}.",
    "Count those parts again.",
)
STOCK_ROUNDED_DOWN = declare(
    "stock_rounded_down",
    "too_many",
    "{file}: fractional stock is rounded down: {rows}.",
    "If a fraction is a slip, correct it.",
)
LAST_ROW_MAY_BE_CUT = declare(
    "last_row_may_be_cut",
    "either",
    "{file} ends without a line break, and its last row may be cut off at {value!r} in {header!r}.",
    "Copy the file again, or end it with a line break if it is complete.",
)
LAST_ROW_UNENDED = declare(
    "last_row_unended",
    "none",
    "{file} ends without a line break, as a file that was cut off would. Its last row looks whole.",
    "End it with a line break if it is complete.",
)

# Units.
UNIT_CONVERTED = declare(
    "unit_converted",
    "none",
    "{file}: column {header!r} is read in {unit}, and converted.",
    "If that is wrong, set units.{column} in " + _BLOCK + ".",
)
UNIT_CONTRADICTS_HEADER = declare(
    "unit_contradicts_header",
    "either",
    "{file}: column {header!r} is read in {unit}, as its [[source]] block says.",
    "If the header is right, correct time_unit or units.{column} there.",
)
UNIT_IS_NO_TIME = declare(
    "unit_is_no_time",
    "either",
    "{file}: column {header!r} counts {unit}, but is read as {taken}.",
    'Convert it to hours. If one stands for an hour, set units.{column} = "hours" in '
    + _BLOCK
    + ".",
)
UNIT_MISSING = declare(
    "unit_missing",
    "either",
    "{file}: some rows give a unit for {header!r}. Those that do not are read in {unit}: {rows}.",
    "Give theirs, or set `units` in " + _BLOCK + ".",
)
UNITS_OF_ISSUE_CONVERTED = declare(
    "units_of_issue_converted",
    "none",
    "{file}: pairs, dozens and the like under {header!r} are counted as single items: {rows}.",
    'To count them as written, set that column to "each" under `units` in ' + _BLOCK + ".",
)
UNITS_OF_ISSUE_DIFFER = declare(
    "units_of_issue_differ",
    "either",
    "{file}: one part is counted in different units, which are added up as if alike: {rows}.",
    "Export the quantities in each part's base unit.",
)
COUNTED_IN_PACKS = declare(
    "counted_in_packs",
    "either",
    "{file}: {header!r} is in boxes or packs of unknown size, each taken as one item: {rows}.",
    "That is right if every table counts them so. Otherwise give a column of their sizes, and "
    "name it with `units` in " + _BLOCK + ".",
)

# Columns that are not read, yet change what a row means.
_HAS = "{file}: column {header!r} is not read, so the rows with {values} "
_LEAVE_OUT = "To leave them out, set where = {where} in " + _BLOCK + "."
CANCELLED_ROWS_COUNT = declare(
    "cancelled_rows_count", "too_many", _HAS + "count like the others.", _LEAVE_OUT
)
OTHER_TRANSACTIONS_COUNT = declare(
    "other_transactions_count",
    "too_many",
    _HAS + "count as parts used.",
    _LEAVE_OUT + " To net returns instead, set `reversals`.",
)
STATUS_NOT_READ = declare(
    "status_not_read",
    "too_many",
    _HAS + "count like the others.",
    "If those jobs used no part, set where = {where} in " + _BLOCK + ".",
)
QUANTITY_NOT_READ = declare(
    "quantity_not_read",
    "too_few",
    "{file}: column {header!r} looks like quantities but is not read, so each line counts as one.",
    "Set columns.quantity in " + _BLOCK + ': to it, or to "".',
)
RETURNS_NOT_READ = declare(
    "returns_not_read",
    "too_many",
    "{file}: column {header!r} is not read, so parts that were given back count as used.",
    'Give the file a second [[source]] block with that quantity and issue_sign = "negative". '
    "`sparewise inspect` drafts it.",
)
FURTHER_PARTS_NOT_READ = declare(
    "further_parts_not_read",
    "too_few",
    "{file}: column {header!r} seems to name further parts used, and is not read.",
    "Give the file a [[source]] block for each column of parts. `sparewise inspect` drafts them.",
)
METER_NOT_READ = declare(
    "meter_not_read",
    "too_few",
    "{file}: column {header!r} rises like an hour meter but is not read, so without a duty_cycle "
    "the assets are taken to run all day.",
    "Set columns.meter_hours in " + _BLOCK + ': to it, or to "".',
)
USAGE_NOT_READ = declare(
    "usage_not_read",
    "too_few",
    "{file}: column {header!r} is not read, so without meters the assets are taken to run all day.",
    "Add a duty_cycle column with the share of all hours that each runs, or set "
    'columns.duty_cycle = "" in ' + _BLOCK + ".",
)
OTHER_CLOCKS_COUNT = declare(
    "other_clocks_count",
    "either",
    _HAS + "are taken to count hours.",
    "Convert them to hours. " + _LEAVE_OUT,
)
MODELS_TAKEN_AS_ONE = declare(
    "models_taken_as_one",
    "either",
    _DIFFER + "they are taken as one system, with one parts list.",
    "Set columns.system in " + _BLOCK + ': to it, or to "".',
)
UNSERVICEABLE_STOCK_COUNTS = declare(
    "unserviceable_stock_counts", "too_few", _HAS + "count as ready to fit.", _LEAVE_OUT
)
WORK_TYPE_NOT_READ = declare(
    "work_type_not_read",
    "too_many",
    "{file}: column {header!r} is not read, so work marked {value!r} counts as a failure.",
    "Set columns.action to it in " + _BLOCK + ", and translate its codes with values.action.",
)
ENTRY_AGE_NOT_READ = declare(
    "entry_age_not_read",
    "too_few",
    "{file}: column {header!r} is not read, but may be the age at which each record begins. If "
    "so, hours that nobody watched count as hours without a failure.",
    "In a lifetimes table, set columns.entry_age_hours in " + _BLOCK + ': to it, or to "".',
)
LAST_GOOD_TIME_NOT_READ = declare(
    "last_good_time_not_read",
    "too_few",
    "{file}: column {header!r} is not read, so each failure is dated when it was found, not "
    "between then and the last good time. Lives seem longer than they are.",
    "Give the lives in a lifetimes table, with columns.last_good_hours set to it.",
)
LEVELS_NOT_READ = declare(
    "levels_not_read",
    "too_few",
    "{file}: column {header!r} looks like the levels of an indented list, but is not read, so "
    "each quantity is taken to be for the whole system.",
    'Set level = "{header}" in ' + _BLOCK + ', or level = "" if it is something else.',
)
LEVELS_READ = declare(
    "levels_read",
    "none",
    "{file} is read as an indented list by {header!r}: each quantity is for one of the assembly "
    "above it.",
    'If they are totals already, set level = "" in ' + _BLOCK + ".",
)
PRICE_UNIT_NOT_READ = declare(
    "price_unit_not_read",
    "either",
    "{file}: column {header!r} may say how many items each price is for, but is not read.",
    'Set units.unit_cost = {{ column = "{header}" }} in ' + _BLOCK + ', or "each" if it does not.',
)
SEVERAL_CURRENCIES = declare(
    "several_currencies",
    "either",
    "{file}: column {header!r} gives several currencies, and the prices are taken as written.",
    "Convert them to one.",
)

# Lookups, and what is assumed where a file does not say.
LOOKUP_KEY_UNKNOWN = declare(
    "lookup_key_unknown",
    "either",
    "{file}: {other} has no row for the {header!r} of {rows}, so their looked-up cells are blank.",
    "Export {other} for a period that covers them.",
)
LOOKUP_KEY_REPEATED = declare(
    "lookup_key_repeated",
    "either",
    "{file}: {other} has differing rows for the {header!r} of {rows}. The last is used.",
    "Keep one row for each key.",
)
ONE_SITE_ASSUMED = declare(
    "one_site_assumed",
    "too_many",
    "{file} names no equipment, so it is taken as one site, and the list is for all of it.",
    "Set columns.asset in " + _BLOCK + ", or constants.asset if it is one ship or site.",
)
EVERY_ISSUE_COUNTS = declare(
    "every_issue_counts",
    "too_many",
    "{file} gives no work type, so every part used counts as a failure, planned changes too.",
    "Set columns.action in " + _BLOCK + ', or constants.action = "failure" if all are.',
)
WORK_TYPES_ASSUMED = declare(
    "work_types_assumed",
    "too_many",
    "{file}: what the codes under {header!r} mean is not known, so {values} count as failures.",
    'Set the planned ones to "preventive" under values.action in ' + _BLOCK + ", and take "
    "values.action out of `guessed`. `sparewise inspect --write` drafts the block.",
)
SETTINGS_GUESSED = declare(
    "settings_guessed",
    "either",
    "{file} is read with guessed settings: {settings}.",
    "Check them in " + _BLOCK + ", and take them out of `guessed`. `sparewise inspect --write` "
    "drafts the block.",
)
LAYOUT_RECOGNISED = declare(
    "layout_recognised",
    "none",
    "{file} has no [[source]] block, and is read as {layout}.",
    "`sparewise inspect --write` writes down how, for you to check.",
)
FILE_LEFT_OUT_BY_A_GUESS = declare(
    "file_left_out_by_a_guess",
    "either",
    "{file} is left out, as it seemed unreadable or to repeat another file.",
    "`sparewise inspect --write` gives the reason in its block. Correct that, or remove `guessed`.",
)
NO_FAILURE_RECORDS = declare(
    "no_failure_records",
    "none",
    "None of these files gives failures or rates, so they make no list by themselves.",
    "Add a log of parts used, with a part and a date on each line, or a table of MTBFs.",
)
