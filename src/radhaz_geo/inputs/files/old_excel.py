"""An Excel 97 workbook (.xls): its values, and what it shows besides them."""

import io
import struct
from typing import Any

import xlrd

from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.files.formatting import Formatting

_DAMAGE = (xlrd.XLRDError, xlrd.compdoc.CompDocError, struct.error, AssertionError, LookupError, ValueError)


def read_old_excel(data: bytes) -> dict[str, tuple[list[list[object]], Formatting]]:
    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
        return {sheet.name: (_values(sheet), _formatting(book, sheet)) for sheet in book.sheets()}
    except _DAMAGE:
        raise InputError("this Excel file is damaged, or has a password. Save it as a plain .xlsx or .csv.") from None


def _values(sheet: Any) -> list[list[object]]:
    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    return [list(map(value, row)) for row in sheet.get_rows()]


def _formatting(book: Any, sheet: Any) -> Formatting:
    formatting = Formatting(hidden=bool(sheet.visibility))
    formatting.merges = [(top, left, below - 1, past - 1) for top, below, left, past in sheet.merged_cells]
    formatting.hidden_rows = {index for index, row in sheet.rowinfo_map.items() if row.hidden}
    formatting.hidden_columns = {index for index, column in sheet.colinfo_map.items() if column.hidden}
    for cell in ((row, column) for row in range(sheet.nrows) for column in range(sheet.ncols)):
        style = book.xf_list[sheet.cell_xf_index(*cell)]
        if code := book.format_map[style.format_key].format_str:
            formatting.formats[cell] = code
        if book.font_list[style.font_index].struck_out:
            formatting.struck.add(cell)
    return formatting
