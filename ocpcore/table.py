"""Tables are pandas' own, but pandas loads on first use, so that a command can refuse bad input at once."""

from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import pandas

Table: TypeAlias = "pandas.DataFrame"
# Arrays by name. A dragged slider uses these, since a table costs half as much as a curve's physics.
Columns: TypeAlias = dict[str, Any]


def table_of(data: Any, **options: Any) -> Table:
    import pandas

    return pandas.DataFrame(data, **options)
