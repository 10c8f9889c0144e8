"""Cut a sheet of orders down to the jobs that are to be planned, with all that is known of each."""

from __future__ import annotations

from dataclasses import dataclass, replace

from dueline.base.limits import MAX_JOBS
from dueline.files.account import Account
from dueline.files.options import Options
from dueline.files.sheets.sheet import too_many_jobs
from dueline.files.tables import guesses
from dueline.files.tables.assignment import mentioned_lines
from dueline.files.tables.book import Book
from dueline.files.tables.header import Headings
from dueline.files.tables.headings import SURE
from dueline.files.tables.layout import read_columns, with_unit_columns
from dueline.files.tables.line_columns import TIMES, of_lines, with_line_columns, with_merged_times
from dueline.files.tables.line_names import LineNames
from dueline.files.tables.line_sheet import LineList
from dueline.files.tables.names import with_lines
from dueline.files.tables.numerals import Numerals
from dueline.files.tables.progress import Progress
from dueline.files.tables.roles import Roles, choose_roles, is_saved_plan, named_columns, with_names
from dueline.files.tables.selection import selected, wanted_values
from dueline.files.tables.stacks import refuse_stacked
from dueline.files.tables.strays import without_strays
from dueline.files.tables.table import Column, with_rows
from dueline.model.line import checked_lines


@dataclass(frozen=True)
class JobRows:
    """`gone` names the orders that were left out, and `product` heads the key to the list of products."""

    columns: list[Column]
    roles: Roles
    numerals: Numerals
    gone: list[str]
    product: str | None


def job_rows(book: Book, options: Options, lines: LineList, needs_due: bool, account: Account) -> JobRows:
    """Return the columns of the jobs, and the part that each plays."""
    sheet, named = book.orders, named_columns(options.columns)
    headings = Headings(named)
    plain = guesses.with_rates(read_columns(sheet, headings, account))
    columns, products = with_unit_columns(plain, account), None
    saved = is_saved_plan(columns)
    if book.products:
        from dueline.files.tables.products import with_products

        columns, products = with_products(columns, book.products, options.products is not None, account)
        columns = guesses.with_rates([_as_named(column, headings) for column in columns])
    known = LineNames(lines.names or mentioned_lines(columns))
    columns = with_line_columns(columns, known, named, saved, account)
    if not (of_lines(columns, *TIMES) or any(each.heading.meaning in TIMES for each in columns)):
        checked_lines(len(lines.names) or 1, len(columns[0].cells))
        columns += lines.as_rates(len(columns[0].cells))
    columns = with_merged_times(columns)
    roles = choose_roles(sheet, columns, named, needs_due)
    work = (roles.get("processing") or roles["quantity"]).heading
    if amount := next((column for column in plain if column.heading.text == work.text), None):
        refuse_stacked(plain, roles.get("job", plain[0]), amount, headings)
    jobs = without_strays(columns, roles, _numerals(columns, roles, options, account), account)
    if len(jobs[0].cells) > MAX_JOBS:
        raise too_many_jobs(sheet.place)
    if jobs is not columns:  # a column may have held nothing but its total
        roles = choose_roles(sheet, jobs, named, needs_due)
    roles = roles if "job" in named else with_names(jobs, roles)
    if "job" in roles and (lined := with_lines(roles["job"], jobs, account)):
        jobs = [lined.get(column, column) for column in jobs]
        roles["job"] = lined[roles["job"]]
    numerals, every = _numerals(jobs, roles, options, account), roles.get("job")

    def cut_to(kept: list[Column]) -> tuple[list[Column], Roles]:
        return kept, {meaning: kept[jobs.index(column)] for meaning, column in roles.items()}

    jobs, roles = cut_to(selected(jobs, wanted_values(options.only), account))
    jobs, roles = cut_to(with_rows(jobs, Progress(jobs, roles, named, numerals).open_rows(account)))
    if products:
        taken = [
            each
            for each in jobs
            if each.sheet is book.products
            and (book.changeovers or each.heading.meaning not in (None, "family"))
        ]
        products.refuse_unlisted(jobs, [*taken, *(roles[each] for each in TIMES if each in roles)])
    gone = set(every.labels) - set(roles["job"].labels) if every and every is not roles["job"] else ()
    return JobRows(jobs, roles, numerals, sorted(gone), products.heading if products else None)


def _as_named(column: Column, headings: Headings) -> Column:
    """`--column` may name a column of the list of products too."""
    heading = headings.read(column.heading.text)
    return replace(column, heading=heading) if heading.certainty > SURE else column


def _numerals(columns: list[Column], roles: Roles, options: Options, account: Account) -> Numerals:
    numeric = [column for meaning, column in roles.items() if meaning not in ("job", "family", "after")]
    cells = [column.cells for column in (*numeric, *of_lines(columns, *TIMES))]
    return Numerals(columns[0].sheet, cells, options.decimal, account)
