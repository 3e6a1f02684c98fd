"""Makes docs/case.schema.json as forgiving as the reader.

The reader takes null for an absent key, words in any letter case, and numbers in quotes. Write a
new key in the schema plainly, with "enum", "const" or "type", and then run this. Running it twice
changes nothing more.
"""
import json
import pathlib
from typing import Any

Rule = dict[str, Any]

SCHEMA = pathlib.Path(__file__).resolve().parents[3] / "docs" / "case.schema.json"
WIDTH = 120
NULL = {"type": "null"}


def pattern_of(words: list[str]) -> str:
    def letter(c: str) -> str:
        return "[-_ ]" if c in "-_ " else f"[{c.upper()}{c.lower()}]" if c.isalpha() else c

    return "^ *(" + "|".join("".join(map(letter, word)) for word in words) + ") *$"


# For each type, the other that the reader takes for it.
LOOSE_TYPES: dict[str, Rule] = {
    "number": {"type": ["number", "string"], "pattern": "^[-+0-9.eEdD/ ]+$"},
    "integer": {"type": ["integer", "string"], "pattern": "^[+0-9.eE ]+$"},
    "boolean": {"type": ["boolean", "string"], "pattern": pattern_of(["true", "false"])},
    "string": {"type": ["string", "number"]},
}


def without_null(rule: Rule) -> Rule:
    forms: list[Rule] = rule.get("anyOf", [])
    return forms[1] if forms[:1] == [NULL] else rule


def or_null(rule: Rule) -> Rule:
    return {"anyOf": [NULL, rule]}


def loosened(rule: Rule) -> Rule:
    rule = dict(without_null(rule))
    if isinstance(rule.get("const"), str):
        rule["enum"] = [rule.pop("const")]
    if "enum" in rule:
        rule["examples"] = rule.pop("enum")  # editors offer these
    if "examples" in rule:
        is_switch = {"true", "false"} <= set(rule["examples"])  # with a third word, such as auto
        types = ["boolean", "string"] if is_switch else "string"
        return rule | {"type": types, "pattern": pattern_of(rule["examples"])}
    if isinstance(rule.get("type"), str):
        rule |= LOOSE_TYPES.get(rule["type"], {})

    for key in ("items", "not", "if", "then", "else"):
        if key in rule and rule[key] != NULL:
            rule[key] = loosened(rule[key])
    for key in ("oneOf", "anyOf", "allOf"):
        if key in rule:
            rule[key] = [loosened(form) for form in rule[key]]
    for key in ("$defs", "properties"):
        if key in rule:
            rule[key] = {name: loosened(inner) for name, inner in rule[key].items()}
    if isinstance(rule.get("additionalProperties"), dict):
        rule["additionalProperties"] = or_null(loosened(rule["additionalProperties"]))

    required = rule.get("required", [])
    for name in required:  # a key that is null is not there
        rule.setdefault("properties", {}).setdefault(name, {"not": NULL})
    for name, inner in rule.get("properties", {}).items():
        if name not in required:
            rule["properties"][name] = or_null(inner)
    return rule


def text_of(value: Any, indent: int = 0, taken: int = 0) -> str:
    """JSON, with each part on one line where it fits."""
    line = json.dumps(value, ensure_ascii=False)
    if indent + taken + len(line) < WIDTH or not isinstance(value, (dict, list)):
        return line
    if isinstance(value, dict):
        brackets = "{}"
        parts = [f'"{key}": {text_of(item, indent + 2, len(key) + 4)}' for key, item in value.items()]
    else:
        brackets = "[]"
        parts = [text_of(item, indent + 2) for item in value]
    body = ",\n".join(" " * (indent + 2) + part for part in parts)
    return f"{brackets[0]}\n{body}\n{' ' * indent}{brackets[1]}"


schema = json.loads(SCHEMA.read_text(encoding="utf-8"))
SCHEMA.write_text(text_of(loosened(schema)) + "\n", encoding="utf-8")
