"""The headings that caregivers give the columns of a phrase list, in Speller's six languages."""

import re

MENU, LABEL, MESSAGE, ASIDE = "menu", "label", "message", "aside"  # an aside is no part of a tile

_MOST_WORDS = 6
# These make a heading wherever they stand, as in "Phrases for Anna".
_TELLING = """phrase phrases sentence sentences utterance utterances vocalization vocalisation
    satz sätze phrasen frase frases oración oraciones zinnen фраза фразы"""
# These do so only among themselves, as "Send a message" is no heading.
_WORDS = {
    ASIDE: """note notes comment comments remarks instructions readme date id nr number picture
        image symbol icon notiz notizen bemerkung nota notas remarque remarques opmerking
        примечание заметки""",
    MENU: """menu category categories topic topics group section folder page board theme subject
        situation type kategorie thema gruppe menü bereich categoría tema grupo menú catégorie
        thème groupe rubrique categorie onderwerp groep категория тема группа меню раздел""",
    LABEL: """label labels button buttons tile tiles caption short shortcut keyword key title
        name word item display shown screen beschriftung taste kachel stichwort wort etiqueta botón
        palabra étiquette libellé bouton mot knop woord надпись кнопка название слово""",
    MESSAGE: f"""message messages text say says said speak speaks spoken speech words request
        requests statement expression expressions saying sayings wording read voice output nachricht
        nachrichten aussage mensaje mensajes texto texte zin bericht berichten tekst сообщение
        сообщения текст предложение {_TELLING}""",
}
_FILLERS = """what to it is the my his her he she they will should be things thing full whole long
    list of on aloud out loud useful common daily quick meine mis mes mijn мои"""
_ROLES = {role: frozenset(words.split()) for role, words in _WORDS.items()}
_KNOWN = frozenset(_FILLERS.split()).union(*_ROLES.values())
_TRIMMINGS = re.compile(r"\([^()]*\)|\w+['’]s\b| for .*")
_THINGS_TO_SAY = re.compile(r"(?:things|words|what(?! (?:did|do|does|can|shall)\b)) .*\bsays?")
# Whoever writes these is speaking, and not naming a column.
_SPEAKING = re.compile(
    r"\b(?:i|me|you|please|ich|mir|mich|bitte|je|j|moi|plaît|yo|quiero|tengo|estoy|favor|ik|mij|graag"
    r"|я|мне|меня|пожалуйста)\b",
    re.IGNORECASE,
)
_SENTENCE_END = re.compile(r"[.!?…。！？؟।][\"”’»)]?$")


def is_sentence(text: str) -> bool:
    """Whether it ends as a sentence does."""
    return _SENTENCE_END.search(text[-2:]) is not None


def sounds_spoken(text: str) -> bool:
    """Whether it is plainly something that a person says, even with no full stop."""
    return is_sentence(text) or _SPEAKING.search(text) is not None


def role_named(heading: str) -> str | None:
    """What a column with this heading holds, or None if the text names nothing known."""
    if len(heading) > 80 or is_sentence(heading):
        return None
    if _THINGS_TO_SAY.fullmatch(heading.casefold().rstrip(":")):
        return MESSAGE
    words = re.findall(r"\w+", _TRIMMINGS.sub(" ", heading.casefold()).replace("_", " "))
    named = {role for role, known in _ROLES.items() if known.intersection(words)}
    if len(words) > _MOST_WORDS or not (_KNOWN.issuperset(words) or {*words} & {*_TELLING.split()}):
        return None
    if {"say", "says", "speak", "speaks", "spoken"}.intersection(words):  # "Button says"
        return MESSAGE
    return next((role for role in _ROLES if role in named), None)  # "Button text" is a label


def names_columns(line: str) -> bool:
    """Whether a line of text is a row of headings, whatever parts them."""
    roles = {role_named(cell.strip(' "')) for cell in re.split(r"[\t;,|]", line[:500])}
    return MESSAGE in roles and bool(roles & {MENU, LABEL})
