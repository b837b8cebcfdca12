"""The trade's words for the parts of a bill. No utility's layout is known here."""

import re

from desktop_app.bill_reader.dates import DATES
from desktop_app.bill_reader.model import Unit


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{pattern})(?![a-z])", re.I)


TOTAL = _words(r"(?:sub-? ?)?totals?|(?:new|current|net)(?: \w+)? charges|current bill")
SUBTOTAL = _words(r"sub-? ?total")
WHOLE_TOTAL = _words(
    r"(?:new|current)(?: \w+)? charges|current bill|total (?:electric\w* )?charges"
)
AMOUNT_DUE = _words(r"(?:amount|total|balance|now) due|due by|pay this|please pay|you owe")
OLD_BALANCE = _words(
    r"(?:previous|prior|last|past|unpaid|beginning|opening|outstanding)(?: \w+)? "
    r"(?:balance|bill|statement|due|amount|charges)|balance (?:\w+ )?forward"
)
PAYMENT = re.compile(r"^(?!.*\b(?:late|in lieu)\b).*\b(?:payments?|thank you|paid)\b", re.I)
REMARK = _words(
    r"average|avg|last (?:year|month)|year[- ]to[- ]date|ytd|to compare|budget|if paid|after|"
    r"balance|enclosed|you saved|includes?|included|multiplier|reading|allowance|temperature"
)
OTHER_SERVICE_NAME = re.compile(
    r"^(?:(?:total|current|new|natural) )*(?:gas|water|sewer|wastewater|stormwater|refuse|trash)"
    r"(?: (?:service|charges?|total|delivery|supply))*$",
    re.I,
)
SUPPLY = _words(
    r"supply|supplier|generation|standard offer|basic service(?! charge| fee)|default service"
)
DELIVERY = _words(r"delivery|distribution|transmission")
SEASON = _words(r"(?:non-? ?)?summer|winter|spring|fall")
_PER_KW = r"(?:kwhs? ?(?:per|/) ?kw|(?:hours?|hrs)'?(?: of)? use)"
PER_KW_LIMIT = _words(rf"(?:first|1st|up to) ([1-9]\d*) ?{_PER_KW}")
SUBSCRIPTION = _words("subscription|subscribed")
OVERAGE = _words("overage")
BLOCK_KW = _words(r"([1-9]\d*) ?kw ?(?:/|per|a)? ?blocks?")
TOP_UP = re.compile(
    r"^(?!.*\b(?:demand|kw)\b)(?=.*\bmin(?:imum)?\b).*\b(?:adj|differen|deficien|shortfall)", re.I
)
TIER = _words(
    r"(?:tier|step|block|level) ?\d\b(?: \([^)]*\))?"
    r"|(?:first|1st|next|over|above|in excess of|up to)"
    rf" [\d,]+(?: ?{_PER_KW}| ?k[wv][ha]?)?|[\d,]+ ?(?:-|to) ?[\d,]+ ?kwh?"
    r"|(?:all )?(?:remaining|additional)(?: kwh?)?|(?:first|second|third|last) (?:tier|step|block)"
)
TAX = _words(r"tax(?:es)?|franchise|gross receipts|grt")
RIDER = _words(r"riders?|surcharges?|recovery|costs?|merchant function")
SAYS_ITS_BASIS = _words(r"sales.*tax|demand(?![- ](?:side|response))|kwh?|per month|monthly")
PLAINLY_EXPORT = _words(
    r"export\w*|received|rec'?v?d|outflow|buy-?back|feed-?in|surplus|sent|"
    r"(?:excess|customer|distributed|self)[- ](?:generat\w*|energy|kwh)|"
    r"net[- ]?(?:energy )?(?:meter\w*|billing|excess|generation)|nem"
)
EXPORT = _words(rf"{PLAINLY_EXPORT.pattern}|solar|pv")
CARRIED = _words(r"carr(?:y|ied)\w*|bank\w*|prior|previous|transfer\w*|true-?up|annual|community")
PERIOD_LABELS = {
    "super_off_peak": "Super off-peak",
    "off_peak": "Off-peak",
    "shoulder": "Shoulder",
    "peak": "Peak",
}
_PERIODS = {
    "super_off_peak": _words(r"(?:super|spr)[- ]?off[- ]?(?:peak|pk)|overnight"),
    "off_peak": _words(r"off[- ]?(?:peak|pk)"),
    "shoulder": _words(r"shoulder|intermediate|(?:mid|part|partial|semi|int)[- ]?(?:peak|pk)"),
    "peak": _words(r"(?:on[- ]?)?(?:peak|pk)"),
}
_ONCE = _words(
    r"late|deposit|(?:re)?connect(?:ion)? fee|returned|one[- ]time|climate credit|donation|"
    r"capital credits?|patronage|round[- ]?up|correction|re-?bill\w*|back-?bill\w*|nsf|"
    r"cancell?ed|cancell?ation|transfer(?:red)?|net meter\w* credit|buy-?back|"
    r"(?:billing|prior \w+) adj\w*|(?:account|service) (?:set-?up|activation|establishment)"
)
_ON_REVENUE = _words(r"(?:regulatory|puc|psc) assessment")
_FIXED = _words(
    r"customer|basic|base|fixed|facility|lease|rental|monthly|meter\w*|"
    r"service (?:charge|fee|and|&)|minimum"
)
_BY_USE = _words(
    r"energy|fuel|generation|supply|usage|kwh|indifference|pcia|power cost|purchased \w+|"
    r"current service|delivery|distribution|transmission|commodity"
)
_HEADING_WORDS = _words(
    r"supply|supplier|generation|delivery|distribution|transmission|local|public|benefits?|"
    r"taxes|fees|other|credits|adjustments|riders|surcharges|energy|demand|facilities|"
    r"related|time|summer|winter|fuel|charges?|services?|electric(?:ity)?|and|&"
)
_SECTION = _words(
    r"supply|supplier|generation|delivery|distribution|transmission|benefits?|taxes|fees|other|"
    r"adjustments|riders|surcharges"
)
_CHARGE = _words(
    r"charges?|chg|riders?|adj\w*|cost|fee|tax|credit|surcharge|recovery|demand|energy|usage|"
    r"fund|program|supply|delivery|distribution|transmission|generation|fuel|peak|factor|tier"
)
STREET = (
    r"\b\d+ (?:[\w.]+ ){1,3}(?:st|street|ave|avenue|rd|road|blvd|boulevard|dr|drive|ln|lane|way|"
    r"hwy|highway|pkwy|parkway|court|place|plaza|circle|pike)\b"
)
_PRIVATE = re.compile(
    r"\b(?:account|acct|meter|premises?|invoice)\s*(?:no\.?|number|id|#)?[:#\s]*[a-z]*\d[\w-]*"
    rf"|{STREET}.*"
    r"|\b(?:service|charges|billed) (?:for|at|to)\b.*|[\w-]*\d[\d-]{5,}[\w-]*|\S+@\S+\.\S+",
    re.I,
)
_LONGEST_NAME = 70


def period_in(name: str) -> str:
    """The key of the time-of-use period that a name mentions, if any."""
    return next((key for key, pattern in _PERIODS.items() if pattern.search(name)), "")


def labels_in(text: str) -> list[str]:
    """The periods and tiers that it names, in order."""
    any_label = "|".join(pattern.pattern for pattern in (*_PERIODS.values(), TIER))
    return [found[0] for found in re.finditer(any_label, text, re.I)]


def stem(name: str) -> str:
    """A line's name without its period, tier, season or days."""
    for pattern in (*_PERIODS.values(), TIER, SEASON, _words(r"\d+ days?")):
        name = pattern.sub(" ", name)
    return tidy(name)


def tidy(name: str) -> str:
    """Without dates, stray marks, or anything that looks like an address or an account number."""
    name = " ".join(_PRIVATE.sub(" ", DATES.sub(" ", name)).split())
    name = re.sub(r"\([\s,-]*\)|\([^)]*$|^[^(]*?\)\s*$", "", name)
    name = re.sub(
        r"(?:(?:^|\s+)(?:[x×@=]|at|for|the|from|of)|[\s,:;@=*+$(-])+$", "", name, flags=re.I
    )
    name = re.sub(r"\s*([,-])(?:\s+[,-])+", r" \1", name).replace(" ,", ",")
    return " ".join(name.lstrip(" ,:;-*•").split())[:_LONGEST_NAME]


def names_a_charge(text: str) -> bool:
    return bool(_CHARGE.search(text))


def heading_words(text: str) -> str:
    """Only the trade's words are kept, since a heading may name the customer."""
    kept = " ".join(found[0] for found in _HEADING_WORDS.finditer(text))
    kept = re.sub(r"^(?:and|&)\b ?| ?(?<!\w)(?:and|&)$", "", kept, flags=re.I)
    return kept.title().replace(" And ", " and ")


def section_named(text: str) -> str:
    """The first run of the trade's words in a heading that names a part of a bill."""
    text = re.split(r"(?i)\b(?:with|including|incl|before|excluding)\b", text)[0]
    runs = re.finditer(rf"{_HEADING_WORDS.pattern}(?:[ /]{_HEADING_WORDS.pattern})*", text, re.I)
    return next((heading_words(run[0]) for run in runs if _SECTION.search(run[0])), "")


def likely_unit(name: str) -> Unit:
    """What a line that prints no price most likely follows."""
    if _ONCE.search(name):
        return "once"
    if TOP_UP.search(name) or re.search(r"\bper month\b", name, re.I):
        return "month"
    if TAX.search(name) or _ON_REVENUE.search(name):
        return "$"
    if re.search(r"\b(?:demand|kw)\b(?![- ](?:side|response))", name, re.I):
        return "kW"
    by_use = _BY_USE.search(name) and not _FIXED.search(name)
    return "kWh" if by_use or re.search(r"\bkwh\b", name, re.I) else "month"


def is_plainly_fixed(name: str) -> bool:
    return bool(_FIXED.search(name))


def may_follow_use(name: str) -> bool:
    """A "delivery service charge" is fixed at one utility and by the kWh at another."""
    rest = re.sub(r"(?i)service (?:charge|fee)", "", name)
    return not _FIXED.search(name) or bool(_BY_USE.search(name) and not _FIXED.search(rest))


def names_energy_itself(name: str) -> bool:
    """A utility that charges for fuel sells the electricity too."""
    return bool(re.search(r"\b(?:fuel|commodity|power cost|purchased power)\b", name, re.I))
