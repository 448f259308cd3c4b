"""Notices about how loads combine in the store."""

from .kinds import declare

_BLOCK = "its [[source]] block in sparewise.toml"
_FORGET = "'sparewise forget FILE'"

# Rows.
FAILURES_SET_ASIDE = declare(
    "failures_set_aside",
    "too_few",
    "{file}: set aside {rows} with {failures}. They are listed in core.rejects.",
    "Correct the rows and load the file again.",
)
ROWS_SET_ASIDE = declare(
    "rows_set_aside",
    "either",
    "{file}: set aside {rows} with 0 failures. They are listed in core.rejects.",
    "Correct the rows and load the file again.",
)
IDENTICAL_ROWS = declare(
    "identical_rows",
    "too_many",
    "{file} has {rows} identical to another, kept as real repeats.",
    "Remove any that were pasted twice.",
)
UNDATED_REPEATS = declare(
    "undated_repeats",
    "either",
    "{file} has {rows} that another file has too, counted once.",
    "If they are different records, put them in one file.",
)

# Files.
FILES_IDENTICAL = declare(
    "files_identical",
    "none",
    "{file} has the same content as {original}, so it counts once.",
    "Remove the copy. If they hold different records, put them in one file.",
)
FILES_ADDED_UP = declare(
    "files_added_up",
    "either",
    "{files} have NIINs in common, and are added up as {table}.",
    f"If one is an older version, take it out of the folder and withdraw it with {_FORGET}.",
)
FILES_LEFT_FOLDER = declare(
    "files_left_folder",
    "either",
    "Files that have left the folder still count: {names}.",
    f"If they should not, withdraw each with {_FORGET}.",
)
OLD_COPIES_COUNT = declare(
    "old_copies_count",
    "either",
    "Copies of a file's earlier version still count: {names}.",
    f"If they should not, withdraw each with {_FORGET}.",
)
OTHER_FILES_COUNT = declare(
    "other_files_count",
    "none",
    "Other files loaded earlier count too: {names}.",
    f"If they should not, withdraw each with {_FORGET}.",
)
OTHER_FOLDER_LEFT_OUT = declare(
    "other_folder_left_out",
    "none",
    "Another folder has a parts list for {system}, and its files do not count here: {names}.",
    "To plan from both, load them together with 'sparewise ingest', and use 'sparewise spares'.",
)
LOG_OVERWRITTEN = declare(
    "log_overwritten",
    "too_few",
    "{file} no longer has {rows}{days}, and replaces the version that did.",
    "If each export holds only a new period, undo its load with 'sparewise forget {load}' and set "
    f"append = true in {_BLOCK}. If the rows are meant to go, run {_FORGET} and load it again.",
)
SNAPSHOT_REPLACED = declare(
    "snapshot_replaced",
    "either",
    "These no longer count, since a new file of the same table replaces them: {names}.",
    f"To add to them instead, load them with it. To confirm, withdraw each with {_FORGET}.",
)
WILL_LOAD_AGAIN = declare(
    "will_load_again",
    "none",
    "These will be loaded again with their folder: {names}.",
    f"Move or correct them, or set ignore = true in {_BLOCK}.",
)
READ_BY_EARLIER_VERSION = declare(
    "read_by_earlier_version",
    "either",
    "Sparewise 0.1 took part numbers for NIINs and counted a corrected job twice. That may "
    "affect {names}.",
    "Load the folder again.",
)
EARLIER_FILE_WARNING = declare(
    "earlier_file_warning", "either", "{warning}", "Then load the file again."
)

# Corrections from one export to the next.
ROWS_NOT_EXPORTED_AGAIN = declare(
    "rows_not_exported_again",
    "too_many",
    "{file} has {rows} that {later} lacks, though it covers the same days ({where}). Both files "
    "count.",
    f"If the later export corrects or cancels them, set newest_wins = true in {_BLOCK}.",
)
JOBS_CORRECTED = declare(
    "jobs_corrected",
    "none",
    "{later} corrects {rows} of earlier exports, with the same job, asset and part ({where}).",
    f"If such lines are further draws, set append = true in {_BLOCK}.",
)
JOBS_REDATED = declare(
    "jobs_redated",
    "too_few",
    "{later} gives another date to {rows} of earlier exports, with the same job, asset and part "
    "({where}). Each counts once.",
    f"If they are further draws on the same job, set append = true in {_BLOCK}.",
)
JOBS_CONTINUED = declare(
    "jobs_continued",
    "too_many",
    "{later} has further lines for jobs that drew the same part on several days before ({where}). "
    "All count.",
    "If the new lines replace the earlier ones, delete those from the earlier file.",
)
JOBS_CANCELLED = declare(
    "jobs_cancelled",
    "too_few",
    "{later} has the job, asset and part of {rows} of earlier exports ({where}), under another "
    "date and left out by its where. They are taken as cancelled.",
    f"If the later lines are something else, such as receipts, set append = true in {_BLOCK}.",
)
JOBS_MAY_BE_CANCELLED = declare(
    "jobs_may_be_cancelled",
    "too_many",
    "{later} has the job, asset and part of {rows} of earlier exports ({where}), under another "
    "date and left out by its where. They still count, but may have been cancelled.",
    f"Delete any that were from the earlier file. If none were, set append = true in {_BLOCK}.",
)
DAYS_REPLACED = declare(
    "days_replaced",
    "none",
    "{later} is the truth for its days, which withdraws {rows} of earlier exports ({where}).",
    f"To keep them, remove newest_wins from {_BLOCK}.",
)
RETURNS_UNMATCHED = declare(
    "returns_unmatched",
    "too_many",
    "{file}: set aside {rows} that give back more than was issued. They are listed in "
    "core.rejects.",
    "Load the export that has the issues, or remove the rows.",
)
ORDERS_MERGED = declare(
    "orders_merged",
    "none",
    "{file}: {rows} repeated a failure under another order, and did not count.",
    f"To count them, remove merge_within_hours from {_BLOCK}.",
)
ORDERS_MAY_BE_ONE_FAILURE = declare(
    "orders_may_be_one_failure",
    "too_many",
    "{share} of the failures follow another order for the same asset and part within a day, far "
    "more than chance would give. Each counts as a failure.",
    "If two orders are raised for one failure, set merge_within_hours = 24 or less in the log's "
    "[[source]] block in sparewise.toml.",
)

# Part numbers.
SPELLINGS_MATCHED = declare(
    "spellings_matched",
    "none",
    "Different spellings are taken for one part: {names}.",
    'If they are different parts, list each in the parts list, and set part_numbers = "as_typed" '
    "in a [[source]] block in sparewise.toml.",
)
SPELLINGS_NOT_MATCHED = declare(
    "spellings_not_matched",
    "too_few",
    "Records of these numbers do not count for the listed parts that they resemble: {names}.",
    "If they are the same parts, pair them in a substitutes table (niin, replaced_by). If they "
    'are NIINs, set part_numbers = "niin" in a [[source]] block in sparewise.toml.',
)
NUMBERS_SUPERSEDED = declare(
    "numbers_superseded",
    "none",
    "Superseded numbers count under their current ones, which the list orders: {names}.",
    "'sparewise explain NIIN' shows each chain.",
)
FAILURES_MATCH_NO_PART = declare(
    "failures_match_no_part",
    "too_few",
    "Only {matched} of the {failures} of {system} are of parts in its parts list. The records "
    "have {recorded}, and the list has {listed}.",
    'Check that both number their parts alike: set part_numbers = "niin" in a [[source]] block, '
    "or pair the numbers in a substitutes table. If the list is meant to cover so little, add "
    '"failures_match_no_part" to accept in [plan].',
)

PARTS_ASSUMED = declare(
    "parts_assumed",
    "too_few",
    "There is no parts list, so parts that have never failed are missing, and the true chance is "
    "lower. The list covers the {parts} in the log, as one of each with no redundancy.",
    "Complete drafts/parts.csv, which is written beside the list, and copy it to your folder.",
)
ASSETS_ASSUMED = declare(
    "assets_assumed",
    "either",
    "There is no assets table, so each asset is taken as observed from its first record to its "
    "last ({first_day} to {last_day} in all). The list is for {asset}.",
    "Correct drafts/assets.csv, which is written beside the list, and copy it to your folder. Add "
    "the assets with no records, and a duty_cycle for those that do not run all day.",
)
SOME_ASSETS_ASSUMED = declare(
    "some_assets_assumed",
    "either",
    "Assets that the assets table lacks, taken as observed from their first record to their last: "
    "{names}.",
    "Add them to the table, as drafts/assets.csv does, or leave their records out with `where`.",
)

# Long catalogs and lists of substitutes.
REFERENCE_OUT_OF_DATE = declare(
    "reference_out_of_date",
    "either",
    "Only the parts then in use were kept from {names}, and others have come into use since.",
    "Load each again, with the other files of its table.",
)
SUBSTITUTES_UNCLEAR = declare(
    "substitutes_unclear",
    "either",
    "{file} gives several successors, or a loop, for these numbers, which stay as they are: "
    "{names}.",
    "Give the successor of each in a substitutes table of your own.",
)
CANCELLED_SIDE_ASSUMED = declare(
    "cancelled_side_assumed",
    "either",
    "{file}: each CANCELLED_NIIN is taken to be replaced by the NIIN in its row.",
    'Check one pair. Then set columns = {{ niin = "CANCELLED_NIIN", replaced_by = "NIIN" }}, or '
    f"the reverse, in {_BLOCK}.",
)
