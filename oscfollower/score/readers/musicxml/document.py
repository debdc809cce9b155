"""From a file's bytes to a MusicXML tree. Nothing is fetched, and no entity is expanded."""

import io
import math
import re
import zipfile
import zlib
from html.entities import name2codepoint
from typing import TypeAlias

from lxml import etree

from oscfollower.errors import InputError
from oscfollower.score import limits
from oscfollower.score.files import check_size, marked_encoding, with_stray_bytes_read

Element: TypeAlias = etree._Element

CONTAINER = "META-INF/container.xml"
DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
DECLARED_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*encoding\s*=\s*["']([\w.:-]+)""")
CONTROL_CHARACTERS = re.compile(
    rb"[\x00-\x08\x0b\x0c\x0e-\x1f]"
)  # illegal, yet Finale and Sibelius write them
OWN_ENTITY = re.compile(rb"""<!ENTITY\s+(\w+)\s+(?:"([^"<&%]*)"|'([^'<&%]*)')\s*>""")
ENTITY_USE = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos);)(\w+);")
DAMAGED_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError)


def open_score(data: bytes) -> Element:
    root = _parse(_unpack(data) if data.startswith(b"PK") else data)
    if root.tag == "opus":
        raise InputError("this is a MusicXML opus, a list of other files; give one of its scores")
    if root.tag not in ("score-partwise", "score-timewise"):
        raise InputError(
            f"this is XML, but not MusicXML: it holds <{root.tag}>. Export the score as MusicXML"
        )
    return root


def number(text: str | None, default: float = 0.0) -> float:
    """The number, or the default if it is malformed. For values whose errors cannot move a note."""
    try:
        value = float(text or "")
    except ValueError:
        return default
    return value if math.isfinite(value) and abs(value) < 1e12 else default


def required_number(element: Element) -> float:
    value = number((element.text or "").replace(",", "."), math.nan)
    if math.isnan(value):
        raise error_at(
            element, f"<{element.tag}> must hold a number, not '{(element.text or '').strip()[:20]}'"
        )
    return value


def error_at(element: Element, cause: str) -> InputError:
    return InputError(cause, place=f"line {element.sourceline}")


def _unpack(data: bytes) -> bytes:
    if data.count(b"PK\x01\x02") > limits.ARCHIVE_ENTRIES:
        raise InputError(f"the archive holds more than the limit of {limits.ARCHIVE_ENTRIES:,} files")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _extract(archive, _score_name(archive))
    except DAMAGED_ZIP:
        raise InputError("this compressed file is damaged, cut short or locked with a password") from None


def _score_name(archive: zipfile.ZipFile) -> str:
    names = archive.namelist()
    if CONTAINER in names:
        for entry in _parse(_extract(archive, CONTAINER)).iter("rootfile"):
            if entry.get("full-path") in names and not entry.get("full-path").endswith((".mscx", ".pdf")):
                return entry.get("full-path")
    for name in names:
        if name.lower().endswith((".xml", ".musicxml")) and not re.search("META-INF/|__MACOSX/", name):
            return name
    raise InputError("this archive holds no MusicXML. Export the score as MusicXML")


def _extract(archive: zipfile.ZipFile, name: str) -> bytes:
    entry = archive.getinfo(name)
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack without bound
        raise InputError("the archive is not compressed with deflate, as MusicXML requires")
    check_size(entry.file_size, limits.XML_BYTES)
    with archive.open(entry) as file:
        return file.read(entry.file_size + 1)


def _parse(data: bytes) -> Element:
    data = _without_entities(CONTROL_CHARACTERS.sub(b"", _as_utf8(data)))
    if data.count(b"<") - data.count(b"</") + data.count(b"=") > limits.XML_ELEMENTS:
        raise InputError(f"more than the limit of {limits.XML_ELEMENTS:,} XML elements and attributes")
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_blank_text=True,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as error:
        if "depth" in (error.msg or ""):
            raise InputError(f"the XML is nested deeper than the limit of {limits.XML_DEPTH}") from None
        cause = re.sub(r",? line \d+, column \d+$", "", error.msg or "it is empty")
        raise InputError(f"the XML is damaged or cut short: {cause}", place=f"line {error.lineno}") from None
    if root.tag.startswith("{"):
        for element in root.iter(etree.Element):
            element.tag = etree.QName(element).localname
    return root


def _as_utf8(data: bytes) -> bytes:
    """Editors re-save a file and leave its declaration stale, so the bytes are tried first."""
    declared = DECLARED_ENCODING.match(data)
    name = declared[1].decode().lower() if declared else "utf-8"
    claims_utf8 = name.startswith(("utf", "us-ascii"))
    if name in ("iso-8859-1", "latin1"):
        name = "cp1252"
    marked = marked_encoding(data)
    try:
        text = data.decode(marked or ("utf-8" if not name.startswith("iso-2022") else name))
    except UnicodeDecodeError:
        try:
            if claims_utf8 and not marked:
                text = with_stray_bytes_read(data.decode(errors="surrogateescape"))
            else:
                text = data.decode(marked or name, errors="replace")
        except (LookupError, ValueError):
            raise InputError(
                f"its encoding, '{name}', is unknown; save it as UTF-8", place="line 1"
            ) from None
    except LookupError:
        raise InputError(f"its encoding, '{name}', is unknown; save it as UTF-8", place="line 1") from None
    if declaration := DECLARATION.match(text):
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    return text.encode(errors="replace")


def _without_entities(data: bytes) -> bytes:
    """Puts in entities that are short plain text, as HTML's are, and refuses any other kind."""
    own = {match[1]: match[2] or match[3] or b"" for match in OWN_ENTITY.finditer(data)}
    if data.count(b"<!ENTITY") > len(own) or any(len(text) > limits.NAME_LENGTH for text in own.values()):
        raise InputError(
            "it declares an XML entity that is long, nested or names a file; these are never read"
        )
    check_size(len(data) + data.count(b"&") * max(map(len, own.values()), default=0), limits.XML_BYTES)

    def text_of(use: re.Match[bytes]) -> bytes:
        return own.get(use[1], b"&#%d;" % name2codepoint.get(use[1].decode(), ord("?")))

    return ENTITY_USE.sub(text_of, data)
