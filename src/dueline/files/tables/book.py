"""Tell a workbook's sheets apart, by name and then by content."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

from dueline.base.errors import InputError
from dueline.files.account import Account, listing, quoted
from dueline.files.options import Options
from dueline.files.sheets.sheet import Sheet, label, too_many_jobs
from dueline.files.tables import phrases
from dueline.files.tables.header import Headings
from dueline.files.tables.headings import read_heading
from dueline.files.tables.line_sheet import lists_lines
from dueline.files.tables.words import key, keys, lookup, words

_STEMS = {kind: keys(stems) for kind, stems in phrases.SHEETS.items()}
_WHOLE_NAMES, _BESIDE = lookup(phrases.WHOLE_SHEETS), set(keys(phrases.BESIDE_SHEETS))
SEVERAL = ("changeovers", "shifts", "closed", "maintenance", "overtime")  # one may be for each line
_CHANGES = keys("change, changes, switch, transitions, cleaning, washdown, matrix, Wechsel, Wechselzeiten")
_LEGENDS = set(keys(phrases.LEGENDS))


@dataclass(frozen=True)
class Book:
    """The sheets of one problem."""

    orders: Sheet
    changeovers: tuple[Sheet, ...] = ()
    shifts: tuple[Sheet, ...] = ()
    closed: tuple[Sheet, ...] = ()
    maintenance: tuple[Sheet, ...] = ()
    overtime: tuple[Sheet, ...] = ()
    lines: Sheet | None = None
    products: Sheet | None = None
    settings: Sheet | None = None


def sheets_of_kind(sheets: list[Sheet], kind: str) -> list[Sheet]:
    return [sheet for sheet in sheets if _kind(sheet) == kind]


def sort_sheets(
    name: str, sheets: list[Sheet], options: Options, headings: Headings, account: Account
) -> Book:
    orders = _orders_sheet(name, sheets, options.sheet, headings)
    if orders.too_long:
        raise too_many_jobs(orders.place)
    others = [sheet for sheet in sheets if sheet is not orders]
    found: dict[str, Any] = {}
    read: list[Sheet] = []
    kinds = {sheet: _side_kind(sheet, orders) for sheet in others if sheet.head}
    for kind in (*SEVERAL, "lines", "products", "settings"):
        named = [sheet for sheet in kinds if kinds[sheet] == kind]
        if kind == "lines":
            named = sheets_of_kind(named, kind) or named
        if kind in ("lines", "products", "maintenance", "overtime"):  # "Lines" may be those of the orders
            named = [sheet for sheet in named if not any(map(headings.heads_jobs, sheet.head[:5]))]
        if named and (kind in ("closed", "overtime") or isinstance(getattr(options, kind, None), int | None)):
            found[kind] = tuple(visible_sheets(named)) if kind in SEVERAL else only_sheet(name, named, kind)
            read += found[kind] if kind in SEVERAL else [found[kind]]
    unread = [sheet.name for sheet in others if sheet not in read and sheet.name not in ("Summary", "Chart")]
    if unread:
        account.note(
            f"{name}: the jobs are from the sheet {quoted(orders.name)}. Not read: {listing(unread)}."
        )
    return Book(orders, **found)


def is_plainly(sheet: Sheet, kind: str) -> bool:
    """Whether a sheet's name is the word for its `kind`, and nothing more."""
    return key(sheet.name).removesuffix("s") in _STEMS.get(kind, [kind.removesuffix("s")])[:2]


def only_sheet(name: str, sheets: list[Sheet], kind: str) -> Sheet:
    """Return the one sheet that holds `kind`: the only one that shows, or the one with the plainest name."""
    visible = visible_sheets(sheets)
    plain = [sheet for sheet in visible if is_plainly(sheet, kind)]
    if len(visible) > 1 and len(plain) != 1:
        raise InputError(
            f"{name}: the sheets {_names(visible)} could each hold the {kind}. Rename all but one."
        )
    return (plain or visible)[0]


def _kind(sheet: Sheet) -> str | None:
    name = key(sheet.name)
    if not _LEGENDS.isdisjoint([name, *words(sheet.name)]):
        return "legend"
    bare = "".join(word for word in words(sheet.name) if word not in _BESIDE)
    stemmed = (kind for kind, stems in _STEMS.items() if any(stem in name for stem in stems))
    return _WHOLE_NAMES.get(name) or _WHOLE_NAMES.get(bare) or next(stemmed, None)


def _side_kind(sheet: Sheet, orders: Sheet) -> str | None:
    """Return what a sheet beside the `orders` holds: by its name, or by its headings."""
    from dueline.files.tables.setups import has_layout

    kind, said = _kind(sheet), set(words(sheet.name))
    if kind in (None, "changeovers") and lists_lines(sheet) and not has_layout(sheet):
        return "lines"
    if kind == "lines" and any(
        {"job", "quantity"} <= {read_heading(label(cell)).meaning for cell in row.cells[:50]}
        for row in sheet.head[:3]
    ):
        return None  # the lines of the orders
    headed = {key(label(cell).partition("(")[0]) for row in orders.head[:5] for cell in row.cells[:200]}
    if kind is None and (not said.isdisjoint(_CHANGES) or not headed.isdisjoint([key(sheet.name), *said])):
        return "changeovers" if has_layout(sheet) else None
    return kind


def visible_sheets(sheets: list[Sheet]) -> list[Sheet]:
    return [sheet for sheet in sheets if not sheet.hidden] or sheets


def _names(sheets: list[Sheet]) -> str:
    return listing(sheet.name for sheet in sheets)


def _orders_sheet(name: str, sheets: list[Sheet], wanted: str | None, headings: Headings) -> Sheet:
    if wanted is not None:
        alike = [sheet for sheet in sheets if key(sheet.name) == key(str(wanted))]
        if not alike:
            raise InputError(
                f"{name} has no sheet {quoted(wanted)}. Pass --sheet with one of {_names(sheets)}."
            )
        return max(alike, key=lambda sheet: sheet.name == wanted)
    visible, header_of = visible_sheets(sheets), cache(headings.find_header)
    plain = [sheet for sheet in visible if key(sheet.name) in ("orders", "jobs")]
    likely = plain or [sheet for sheet in visible if _kind(sheet) in ("orders", None)]
    if len(likely) == 1 and likely[0].too_long:
        return likely[0]
    plain = [sheet for sheet in plain if sheet.head]

    def holds_jobs(sheet: Sheet) -> bool:
        header = header_of(sheet)
        return header is not None and header.timed and _kind(sheet) != "legend"

    # A sheet that explains the columns has their headings too.
    telling = visible if plain else list(filter(holds_jobs, visible)) or visible
    for group in (plain, sheets_of_kind(telling, "orders"), telling):
        complete = [sheet for sheet in group if (header := header_of(sheet)) and header.complete]
        if len(complete) > 1:
            raise InputError(f"{name}: the sheets {_names(complete)} each hold jobs. Pass --sheet with one.")
        if complete or plain:
            return (complete or plain)[0]

    # None has all that is needed. The nearest gets the error that says what it lacks.
    def nearness(sheet: Sheet) -> tuple[bool, bool, float]:
        header = header_of(sheet)
        return header is not None, _kind(sheet) in ("orders", None), header.merit if header else 0

    return max(visible, key=nearness)
