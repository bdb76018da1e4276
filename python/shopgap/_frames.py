"""Between pandas and the program's CSV. pandas is imported only when a frame is asked for."""

import csv
import io
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ._errors import InputError
from ._values import is_list, is_number

if TYPE_CHECKING:
    import pandas


def labels(axis: Any) -> list[str] | None:
    """The names along an axis, or None if it only has numbers without a title, as it does by default.

    Under a title, a number becomes "job 3" or "machine 0", which the program cannot take for a duration.
    """
    if axis.nlevels > 1:
        raise InputError("the data frame has several levels of labels; flatten them, as with reset_index()")
    if not all(map(is_number, axis)):
        return [str(label) for label in axis]
    return None if axis.name is None else [f"{axis.name} {label}" for label in axis]


def to_instance_csv(frame: Any) -> str:
    """In a file, a label that looks like a number may pass for a duration, so such a frame is refused."""
    names, headings = labels(frame.index), labels(frame.columns)
    for label in (names or []) if headings is None else headings:
        # read_csv gives this heading to an index that was saved with its frame.
        is_old_index = label == "Unnamed: 0" and frame[label].dtype.kind in "iuf"
        if is_old_index or re.fullmatch(r"[-+\d.,\s]+", label):
            raise InputError(
                f"the data frame has the label {label!r}, which does not say what its numbers are; "
                "name every column, or give the durations alone with .to_numpy()"
            )
    return to_csv(frame, missing="NaN")


def has_labels(frame: Any) -> bool:
    return labels(frame.index) is not None or labels(frame.columns) is not None


def index(frame: Any) -> list[object]:
    return list(frame.index)


def rows(frame: Any) -> list[list[Any]]:
    """The cells, each in its column's own type."""
    columns = [frame.iloc[:, k].to_numpy() for k in range(frame.shape[1])]
    return [list(row) for row in zip(*columns, strict=True)]


def to_csv(frame: Any, missing: str) -> str:
    """The frame as the spreadsheet that it shows, with the text `missing` for a cell without a value."""
    if any(dtype.kind in "mM" for dtype in frame.dtypes):
        raise InputError("the data frame has dates or spans of time; make numbers of them, in one unit")
    table = [
        [missing if absent else _cell(cell) for cell, absent in zip(row, gaps, strict=True)]
        for row, gaps in zip(rows(frame), frame.isna().to_numpy(), strict=True)
    ]
    names, headings = labels(frame.index), labels(frame.columns)
    if names is not None:
        table = [[name, *row] for name, row in zip(names, table, strict=True)]
    if headings is not None:
        table.insert(0, headings if names is None else [str(frame.index.name or ""), *headings])
    text = io.StringIO()
    # Quotes keep a name that begins with "#" from being a comment.
    csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n").writerows(table)
    return text.getvalue()


def _cell(value: Any) -> str:
    return " ".join(map(str, value)) if is_list(value) else str(value)


def from_csv(text: str, names: Sequence[str]) -> "pandas.DataFrame":
    """Reads a table of the program. The columns in `names` stay text, even "NA" or "007"."""
    import pandas

    converters = dict.fromkeys(names, _without_guard)
    return pandas.read_csv(io.StringIO(text), converters=converters, keep_default_na=False, na_values=[""])


def _without_guard(cell: str) -> str:
    """The program puts an apostrophe before a name that a spreadsheet would take for a formula."""
    return re.sub(r"^'(?=[=+\-@])", "", cell)


def from_records(records: Sequence[dict[str, Any]]) -> "pandas.DataFrame":
    import pandas

    return pandas.DataFrame(records)
