"""The program that unpacks one sheet of a workbook, apart from the process that asked for it.

calamine allocates the whole rectangle around a sheet's cells, and aborts if that fails. So it runs here,
under a limit on memory. It gets a line of JSON and the workbook, and answers in lines of JSON: the sheets
and the chosen one, then the rows that are not empty.
"""

import datetime
import io
import json
import sys
from contextlib import suppress

TOO_LARGE = 3
UNREADABLE = 4


def main() -> int:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    request = json.loads(sys.stdin.buffer.readline())
    _limit_memory(request["memory"])
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        names = [sheet.name for sheet in sheets]
        shown = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        name = next(iter(shown + names), None) if request["sheet"] is None else request["sheet"]
        print(json.dumps([names, name]))
        if name not in names:
            return 0
        sheet = book.get_sheet_by_name(name)
    except CalamineError as error:
        print(error, file=sys.stderr)
        return TOO_LARGE if "limit exceeded" in str(error) else UNREADABLE
    if sheet.height * sheet.width > request["cells"]:
        return TOO_LARGE
    size = 0
    for line, row in enumerate(sheet.iter_rows() if sheet.start else [], 1):
        # An error such as #N/A arrives as an empty cell. In a single column, that is the whole row.
        if row.count("") < len(row) or sheet.width == 1:
            cells = list(map(_text, row))
            size += sum(map(len, cells)) + len(cells)
            if size > request["bytes"]:
                return TOO_LARGE
            sys.stdout.write(json.dumps([line, cells]) + "\n")
    return 0


def _limit_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        for limit, value in (resource.RLIMIT_CORE, 0), (resource.RLIMIT_AS, size):
            with suppress(ValueError, OSError):  # a lower limit is in force
                resource.setrlimit(limit, (value, value))


def _text(value: object) -> str:
    """Spell a cell as a spreadsheet does, which shows 15 digits."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) <= 2**53 else f"{value:.15g}"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value).replace("\0", "\ufffd").replace("\r\n", "\n")


if __name__ == "__main__":
    try:
        sys.exit(main())
    except MemoryError:
        sys.exit(TOO_LARGE)
