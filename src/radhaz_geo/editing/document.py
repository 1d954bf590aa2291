"""Changes a site file, and keeps its comments, order, spellings, encoding and line ends.

tomlkit gets one table at a time: given the whole file, it would gather the tables of one name in one place.
"""

import difflib
import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tomlkit
import tomlkit.items
from tomlkit.exceptions import TOMLKitError

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError, located
from radhaz_geo.basics.phrases import printable
from radhaz_geo.editing.lines import Line, new_lines, read_lines
from radhaz_geo.editing.writing import write_whole
from radhaz_geo.inputs.files.text import read_bytes
from radhaz_geo.inputs.sitefile import toml_text
from radhaz_geo.inputs.sitefile.key_values import accept_key, key_of
from radhaz_geo.inputs.sitefile.tables import REPEATED

_UNCHANGED = "it can't be changed as it is laid out. Edit it by hand"


@dataclass(eq=False)
class _Section:
    """A header and its keys. `names` is empty for what comes before any. `tail` has the comments and blanks after."""

    names: tuple[str, ...]
    lines: list[Line]
    tail: list[Line]


class SiteDocument:
    """Tables go by their name and their index among those of that name. Names and keys match in any spelling."""

    def __init__(self, path: Path, content: bytes | None = None) -> None:
        """With `content`, the file is not read, and need not exist."""
        self.path = path
        with located(str(path)):
            self._on_disk = read_bytes(path, caps.SITE_FILE_BYTES) if content is None else None
            lines, self._form = read_lines(content or self._on_disk or b"")
        self._sections = _sections(lines)
        self._last_parsed: tuple[str, dict[str, Any]] = ("", {})

    def tables(self, name: str) -> list[dict[str, Any]]:
        """As written, with the keys in their usual spelling."""
        return [{key_of(key): value for key, value in entry.items()} for _, _, entry in self._entries(name)]

    def set(self, name: str, key: str, value: Any, index: int = 0) -> None:
        """The first table of a name is added if there is none."""
        if index == 0 and not self._entries(name):
            self.append_table(name, {key: value})
            return
        self._drop_subtables(name, index, key)
        with self._table(name, index) as table:
            if isinstance(value, list) and isinstance(old := table.get(_spelling(table, key)), tomlkit.items.Array):
                _mend(old, value)
            else:
                table[_spelling(table, key)] = _item(value)

    def set_entry(self, name: str, key: str, entry: str, value: Any) -> None:
        """One entry of a key that is a table itself, such as `accept`. None removes it."""
        for section in self._sections:
            if tuple(map(key_of, section.names)) == (name, key):
                with self._edited(section) as document:
                    _put(document[section.names[0]][section.names[1]], entry, value, _same_entry)
                return
        entries = next((own.get(key) for own in self.tables(name)), None)
        _put(entries := dict(entries) if isinstance(entries, dict) else {}, entry, value, _same_entry)
        if entries:
            self.set(name, key, entries)
        else:
            self.remove(name, key)

    def remove(self, name: str, key: str, index: int = 0) -> None:
        self._drop_subtables(name, index, key)
        with self._table(name, index) as table:
            if (written := _spelling(table, key)) in table:
                trivia = getattr(table.item(written), "trivia", None) if hasattr(table, "item") else None
                del table[written]
                if trivia and trivia.comment and isinstance(table, tomlkit.items.Table):
                    table.add(tomlkit.comment(f"{written}: {trivia.comment.lstrip('# ')}"))

    def append_table(self, name: str, keys: Mapping[str, Any], comment: str = "") -> None:
        """At the end of the file."""
        entries = self._entries(name)
        if entries and name not in REPEATED:
            raise InputError(f"{self.path}: [{name}] is there already. Change that one.")
        written = entries[-1][0] if entries else name
        if entries and not (own := self._headed(written)):
            with self._edited(self._sections[0]) as document:
                if isinstance(document[written], tomlkit.items.Array):
                    document[written].append(_item(keys))
                else:
                    document[written] = _item([*(entry for other, _, entry in entries if other == written), keys])
            return
        if entries and not (header := own[0].lines[0]).toml.lstrip().startswith("[["):
            # A lone [building] is read, but can't have a second.
            doubled = re.sub(r"\[[^\]]*\]", r"[\g<0>]", header.toml, count=1)
            own[0].lines[0] = Line(doubled, doubled, None, header.end)
        last, brackets = self._sections[-1], 1 + (name in REPEATED)
        if (above := last.lines + last.tail) and above[-1].toml.strip():
            last.tail.append(Line("", ""))
        title = f"{'[' * brackets}{tomlkit.key(written).as_string()}{']' * brackets}"
        title += f"  # {printable(comment)}" if comment else ""
        body = tomlkit.dumps({key: _item(value) for key, value in keys.items()})
        self._sections.append(_Section((written,), new_lines(f"{title}\n{body}"), []))

    def remove_table(self, name: str, index: int = 0) -> None:
        """The comments above and below it stay."""
        written, number, _ = self._entries(name)[index]
        self._drop_subtables(name, index)
        if own := self._headed(written):
            self._drop(own[number])
            return
        with self._edited(self._sections[0]) as document:
            if isinstance(document.get(written), list) and len(document[written]) > 1:
                del document[written][number]
            elif written in document:
                del document[written]

    def to_bytes(self) -> bytes:
        lines = self._lines()
        with located(str(self.path)):
            if repr(toml_text.parse(_joined(lines))) != repr(toml_text.parse("\n".join(line.text for line in lines))):
                raise InputError(f"{_UNCHANGED}.")
        return self._form.to_bytes(lines)

    def save(self) -> None:
        """Whole or not at all, and never over what another program has written since it was read."""
        content = self.to_bytes()
        with located(str(self.path)):
            if self._on_disk is not None and read_bytes(self.path, caps.SITE_FILE_BYTES) != self._on_disk:
                raise InputError("another program has changed it since it was read. Try again.")
        if content != self._on_disk:
            write_whole({self.path: content})
            self._on_disk = content

    def _lines(self) -> list[Line]:
        return [line for section in self._sections for line in section.lines + section.tail]

    def _entries(self, name: str) -> list[tuple[str, int, dict[str, Any]]]:
        """Each table of that name, in the reader's order: its spelling, its index among those so spelled, its keys."""
        if (text := _joined(self._lines())) != self._last_parsed[0]:
            self._last_parsed = text, toml_text.parse(text)
        return [
            (written, number, entry)
            for written, value in self._last_parsed[1].items()
            if key_of(written) == name
            for number, entry in enumerate(value if isinstance(value, list) else [value])
            if isinstance(entry, dict)
        ]

    def _headed(self, written: str) -> list[_Section]:
        return [section for section in self._sections if section.names == (written,)]

    def _drop(self, section: _Section) -> None:
        above = self._sections[self._sections.index(section) - 1]
        while above.tail and not above.tail[-1].toml.strip() and not (section.tail and section.tail[0].toml.strip()):
            above.tail.pop()
        above.tail += section.tail
        self._sections.remove(section)

    def _drop_subtables(self, name: str, index: int, key: str | None = None) -> None:
        """Those such as [site.accept], which belong to the nearest header of that name above them."""
        (written, number, _), seen = self._entries(name)[index], 0
        for section in [section for section in self._sections if section.names[:1] == (written,)]:
            seen += len(section.names) == 1
            if len(section.names) > 1 and max(seen, 1) == number + 1 and key in (None, key_of(section.names[1])):
                self._drop(section)

    @contextmanager
    def _table(self, name: str, index: int) -> Iterator[Any]:
        if index == 0 and not self._entries(name):
            self.append_table(name, {})
        written, number, _ = self._entries(name)[index]
        if not (own := self._headed(written)) and written not in tomllib.loads(_joined(self._sections[0].lines)):
            # Only its subtables are written.
            own = [_Section((written,), new_lines(f"[{tomlkit.key(written).as_string()}]"), [Line("", "")])]
            self._sections.insert([section.names[:1] for section in self._sections].index((written,)), own[0])
        with self._edited(own[number] if own else self._sections[0]) as document:
            found = document[written]
            yield found[0 if own else number] if isinstance(found, list) else found

    @contextmanager
    def _edited(self, section: _Section) -> Iterator[Any]:
        try:
            document = tomlkit.parse(_joined(section.lines))
            yield document
            changed = new_lines(document.as_string().rstrip("\n"))
        except TOMLKitError as error:
            raise InputError(f"{self.path}: {_UNCHANGED} ({error}).") from None
        old, new = ([line.toml for line in lines] for lines in (section.lines, changed))
        for was, now, size in difflib.SequenceMatcher(None, old, new).get_matching_blocks():
            changed[now : now + size] = section.lines[was : was + size]
        section.lines = changed


def _joined(lines: list[Line]) -> str:
    return "".join(f"{line.toml}\n" for line in lines)


def _spelling(table: Mapping[str, Any], key: str) -> str:
    return next((written for written in table if key_of(written) == key), key)


def _same_entry(written: str) -> object:
    """The subjects "Shed A" and "Shed-A" differ, though they would be one key."""
    code, subject = accept_key(written)
    return code, subject and subject.casefold()


def _put(table: Any, key: str, value: Any, meaning: Callable[[str], object] = key_of) -> None:
    written = next((written for written in table if meaning(written) == meaning(key)), key)
    if value is not None:
        table[written] = _item(value)
    elif written in table:
        del table[written]


def _mend(array: tomlkit.items.Array, values: list[Any]) -> None:
    """Item by item, so that its lines and their comments stay."""
    matcher = difflib.SequenceMatcher(None, list(map(repr, array.unwrap())), list(map(repr, values)), autojunk=False)
    for tag, start, end, first, last in reversed(matcher.get_opcodes()):
        for step in range(max(end - start, last - first) * (tag != "equal")):
            if step >= last - first:
                del array[start + last - first]
            elif step < end - start:
                array[start + step] = _item(values[first + step])
            else:
                array.insert(start + step, _item(values[first + step]))


def _item(value: Any) -> Any:
    """On one line: a table under a header of its own would take the keys that follow it."""
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: _item(inner) for key, inner in value.items()})
        return table
    if isinstance(value, list | tuple):
        array = tomlkit.array()
        array.extend(map(_item, value))
        return array
    # tomlkit would write \e, which TOML 1.0 lacks.
    return tomlkit.item(value.replace("\x1b", " ") if isinstance(value, str) else value)


def _parsed(lines: list[Line]) -> dict[str, Any] | None:
    try:
        return tomllib.loads(_joined(lines))
    except tomllib.TOMLDecodeError:
        return None


def _sections(lines: list[Line]) -> list[_Section]:
    sections = [_Section((), [], [])]
    for line in lines:
        header: Any = _parsed([line]) if line.toml.lstrip().startswith("[") else None
        # Inside a list or a long text, what is above is not yet whole.
        if header and _parsed(sections[-1].lines) is not None:
            names: list[str] = []
            while header and isinstance(header, dict):
                ((name, header),) = header.items()
                names.append(name)
            sections.append(_Section(tuple(names), [], []))
        sections[-1].lines.append(line)
    for section in sections:
        end = len(section.lines)
        while end and section.lines[end - 1].toml.lstrip()[:1] in ("", "#"):
            end -= 1
        while end < len(section.lines) and _parsed(section.lines[:end]) is None:
            end += 1  # the end of a long text can look like a comment
        section.lines, section.tail = section.lines[:end], section.lines[end:]
    return sections
