"""Options that several commands take."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from dueline.cli.declaring import option as option
from dueline.methods import BY_NAME

SEARCH = "Search"
READING = "Reading the file"
SHOP = "The shop"
OUTPUT = "Output"
REPLANNING = "Replanning"

SWITCH = None  # in place of a metavar, for an option that takes no value


Settings = Annotated[
    list[str] | None, option(SEARCH, "NAME=VALUE", "Set a parameter of the method. Repeatable.", "--set")
]
TimeLimit = Annotated[float | None, option(SEARCH, "SECONDS", "Stop after this long.", "--time-limit", "-t")]
Iterations = Annotated[int | None, option(SEARCH, "N", "Stop after this many rounds.")]
Target = Annotated[float | None, option(SEARCH, "COST", "Stop at this cost or less.")]
Method = Annotated[
    str, option(SEARCH, "NAME", f"One of {', '.join(BY_NAME)}. Default: auto.", "--method", "-m")
]
Seed = Annotated[int, option(SEARCH, "N", "Seed of the random numbers. Default: 0.")]
Threads = Annotated[int | None, option(SEARCH, "N", "Default: one for each core, up to 8.")]
Backend = Annotated[str, option(SEARCH, "NAME", "accel (C), ref (NumPy) or auto, the default.")]

Keep = Annotated[
    float | None,
    option(REPLANNING, "HOURS", "Leave as they are the orders that begin in so many working hours."),
]

Format = Annotated[str | None, option(READING, "NAME", "The format, if the content does not tell it.")]
DueFactor = Annotated[
    float | None, option(READING, "H", "For orlib-sch files: the due date, as a share of all processing.")
]

AsJson = Annotated[bool, option(OUTPUT, SWITCH, "Print one JSON object instead of the table.", "--json")]
Outputs = Annotated[
    list[Path] | None,
    option(OUTPUT, "FILE", "Save the plan as .html, .xlsx, .csv or .json. Repeatable.", "--output", "-o"),
]
Quiet = Annotated[bool, option(OUTPUT, SWITCH, "Print no notices and no progress.", "--quiet", "-q")]
