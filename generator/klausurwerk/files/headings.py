"""What the German and English headings of a table mean, as campus and learning systems write them."""

import re

# In lower case and without signs, the plainest first
_HEADINGS = {
    "student": """matrikelnummer matrikelnr matrikel matrnr matrnummer matnr mtknr mtnr martrikelnummer matrikelno
        immatrikulationsnummer immatrikulationsnr studierendennummer studentennummer studentid studentnumber studentno
        matriculationnumber matriculationno matriculation registrationnumber idnummer idnumber""",
    "variant": "variant variante variantcode variantencode variantid klausurvariante code version",
    "last": "nachname familienname zuname lastname surname familyname familynameofstudent",
    "first": "vorname vornamen rufname firstname givenname forename firstnameofstudent",
    "name": """name fullname vollständigername vollername studentname sortname student studentin studierender
        teilnehmer teilnehmerin""",
    "role": "rolle rollen role roles rollestatus rolestatus status pstatus",
    "grade": "leistung bewertung note grade",
    "maximum": "bestwertung maximumgrade",
    "scale": "skala scale",
    "remark": "bemerkung bemerkungen anmerkung kommentar vermerk pvermerk notiz comment comments remark notes nr",
}
_MEANINGS = {word: (meaning, rank) for meaning, words in _HEADINGS.items() for rank, word in enumerate(words.split())}

# Headings that only contain a known word, such as "Matrikelnummer (7-stellig)". They rank behind the plain ones.
_LAST, _FIRST = "nachname|familienname|lastname|surname|familyname", "vorname|firstname|givenname"
_HELD = {
    "student": re.compile("matrikeln|matriculationn|immatrikulationsn"),
    "name": re.compile(f"(?:{_FIRST}).*name|name.*(?:{_FIRST})"),
    "last": re.compile(_LAST),
    "first": re.compile(_FIRST),
}
_OF_STAFF = re.compile("prüfer|dozent|betreuer|examiner|teacher")
_LONGEST = 40  # letters; a longer text is a title
_HELD_RANK = 100
_BARE_ID = ("student", _HELD_RANK + 1)  # "ID" is as often a row counter, so any other heading goes first


def ranked_meaning(heading: str) -> tuple[str | None, int]:
    """One of the keys of `_HEADINGS`, and a rank that is lowest for the heading that says it most plainly."""
    word = re.sub(r"[\W_]", "", heading.casefold())
    if word in _MEANINGS:
        return _MEANINGS[word]
    if word in ("id", "identifier"):
        return _BARE_ID
    if len(word) <= _LONGEST and not _OF_STAFF.search(word):
        for meaning, pattern in _HELD.items():
            if pattern.search(word):
                return meaning, _HELD_RANK
    return None, 0


def is_bare_id(heading: str) -> bool:
    return ranked_meaning(heading) == _BARE_ID


def meaning_of(heading: str) -> str | None:
    return ranked_meaning(heading)[0]
