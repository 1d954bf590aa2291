"""Names fetched files in the site file."""

from pathlib import Path

from radhaz_geo.basics.errors import InputError
from radhaz_geo.download.existing import Kind, data_folder, own_names
from radhaz_geo.editing.document import SiteDocument

_COMMENT = "from radhaz-geo fetch"


def name_files(site_file: Path, kind: Kind, names: list[str], earlier: list[str]) -> bool:
    """In place of the `earlier` ones. Whether the site file had to change.

    It is read afresh, since its user may have been at work on it during the download.
    """
    document, table = SiteDocument(site_file), "building" if kind == "buildings" else kind
    paths = [f"{data_folder(site_file).name}/{name}" for name in names]
    written = [str(text) for entry in document.tables(table) for text in _listed(entry.get("file", []))]
    own = {text: found for text in written if (found := own_names(kind, text, site_file))}
    if {name for found in own.values() for name in found} == set(names):
        return False
    if kind == "buildings" or not document.tables(table):
        document.append_table(table, {"file": paths[0] if len(paths) == 1 else paths}, _COMMENT)
    elif written and not (own and earlier):
        raise InputError(f"{site_file} has gained a [{table}] of your own, which is kept. To fetch one, remove it.")
    else:
        # A pattern takes in the new files as it did the old.
        kept = [text for text in written if text not in own or "*" in text]
        matched = {name for text in kept for name in own.get(text, ())}
        paths = kept + [path for path, name in zip(paths, names, strict=True) if name not in matched]
        document.set(table, "file", paths[0] if len(paths) == 1 else paths)
    document.save()
    return True


def _listed(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]
