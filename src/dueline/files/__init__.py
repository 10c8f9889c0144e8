"""Read problems from files and tables, and write them."""

from typing import TYPE_CHECKING

from dueline.base.lazy import on_first_use

if TYPE_CHECKING:
    from dueline.files.account import ColumnUse, Loaded
    from dueline.files.documents import problem_document, problem_from_document, write_problem
    from dueline.files.plans import read_sequence
    from dueline.files.reading import load, read, read_all
    from dueline.files.source import FORMATS
    from dueline.files.tables.headings import MEANINGS
    from dueline.files.writing import written_whole as written_whole
else:
    __getattr__, __dir__ = on_first_use(
        __name__,
        {
            "account": "ColumnUse Loaded",
            "documents": "problem_document problem_from_document write_problem",
            "plans": "read_sequence",
            "reading": "load read read_all",
            "source": "FORMATS",
            "tables.headings": "MEANINGS",
            "writing": "written_whole",
        },
    )

__all__ = [
    "FORMATS",
    "MEANINGS",
    "ColumnUse",
    "Loaded",
    "load",
    "problem_document",
    "problem_from_document",
    "read",
    "read_all",
    "read_sequence",
    "write_problem",
]
