#include "shape/geometry/tables/table_words.hpp"

#include <algorithm>
#include <map>

namespace perfora {
namespace {

const Names diameter_signs = {"Ø", "ø", "⌀", "∅", "Φ", "φ", "ϕ", "%%c"};

std::string replaced(std::string_view text, std::string_view old, std::string_view fresh) {
  std::string result;
  for (std::size_t at = text.find(old); at != std::string_view::npos; at = text.find(old)) {
    result.append(text.substr(0, at)).append(fresh);
    text.remove_prefix(at + old.size());
  }
  return result.append(text);
}

// In lower case, without a word processor's space and minus.
std::string plain_letters(std::string_view text) {
  const std::string plain = replaced(replaced(lowercase(text), "\u00A0", " "), "\u2212", "-");
  return std::string(trim(plain));
}

// "Hole_Dia. (mm)" gives hole, dia and mm.
Names words_of(std::string_view text) {
  Names words(1);
  for (const unsigned char c : plain_letters(text)) {
    if (c > 127 || (c >= 'a' && c <= 'z') || c == '"') {
      words.back() += static_cast<char>(c);
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

bool is_among(const std::string& word, const Names& words) {
  return std::ranges::count(words, word) > 0;
}

std::optional<std::string> unit_of_word(const std::string& word) {
  static const std::map<std::string, Names> spellings = {
      {"um", {"µm", "μm", "micron", "micrometre", "micrometer"}},
      {"mm", {"millimetre", "millimeter"}},
      {"cm", {"centimetre", "centimeter"}},
      {"dm", {}},
      {"m", {"metre", "meter"}},
      {"km", {}},
      {"mil", {"mil", "thou"}},
      {"in", {"inch", "inches", "zoll", "\"", "″"}},
      {"ft", {"foot", "feet"}},
      {"yd", {"yard"}},
      {"px", {"pixel"}}};
  const std::string singular = word.ends_with('s') ? word.substr(0, word.size() - 1) : word;
  for (const auto& [symbol, others] : spellings) {
    if (word == symbol || is_among(word, others) || is_among(singular, others)) return symbol;
  }
  return std::nullopt;
}

}  // namespace

ColumnRole role_of_heading(std::string_view heading) {
  static const Names labels = {"id",     "no",      "nr",      "n",        "num",        "number",
                               "name",   "tag",     "label",   "hole",     "item",       "index",
                               "ref",    "pos",     "point",   "mark",     "note",       "notes",
                               "remark", "remarks", "comment", "comments", "description"};
  const std::string text = plain_letters(heading);
  const std::string first = text.substr(0, text.find_first_of(" \n\t([_/-", 1));
  const Names words = words_of(heading);
  const auto holds = [&](const std::string& part) { return text.find(part) != std::string::npos; };
  if (first == "x") return ColumnRole::x;
  if (first == "y") return ColumnRole::y;
  if (is_among(first, {"diameter", "d", "dia", "diam"})) return ColumnRole::diameter;
  if (is_among("dia", words) || holds("diam") || holds("durchm") ||
      std::ranges::any_of(diameter_signs, holds)) {
    return ColumnRole::loose_diameter;
  }
  if (first == "r" || holds("radius") || is_among("radii", words) || is_among("rad", words))
    return ColumnRole::radius;
  if (words == Names{"unit"} || words == Names{"units"}) return ColumnRole::unit;
  Names own = words;  // "Hole size (mm)" is a size, and "Mesh size" is not
  std::erase_if(own, [](const std::string& word) { return word == "hole" || unit_of_word(word); });
  if (own == Names{"size"}) return ColumnRole::size;
  const auto is_label = [](const std::string& word) { return is_among(word, labels); };
  return !text.empty() && std::ranges::all_of(words, is_label) ? ColumnRole::label
                                                               : ColumnRole::other;
}

std::optional<std::string> unit_of_heading(std::string_view heading) {
  const Names words = words_of(heading);
  const std::string text = plain_letters(heading);
  const bool in_is_bracketed =
      text.find("(in") != std::string::npos || text.find("[in") != std::string::npos;
  for (auto word = words.rbegin(); word != words.rend(); ++word) {
    if (*word == "in" && word != words.rbegin() && !in_is_bracketed) continue;  // "x in plan"
    if (std::optional<std::string> unit = unit_of_word(*word)) return unit;
  }
  return std::nullopt;
}

std::optional<std::string> lone_unit(std::string_view cell) {
  const Names words = words_of(cell);
  const bool has_digit = cell.find_first_of("0123456789") != std::string_view::npos;
  return words.size() == 1 && !has_digit ? unit_of_word(words[0]) : std::nullopt;
}

std::optional<std::string> unit_of_title(std::string_view title) {
  // A number between the words makes it a dimension, as in "Holes in 6 mm plate".
  std::string text(title);
  std::ranges::replace_if(
      text, [](char c) { return c >= '0' && c <= '9'; }, 'x');
  const Names words = words_of(text);
  for (std::size_t k = words.size(); k > 1; --k) {
    const std::string& word = words[k - 1];
    if (word == "in" && k < words.size()) continue;
    if (is_among(words[k - 2], {"in", "unit", "units"}) && unit_of_word(word))
      return unit_of_word(word);
  }
  return std::nullopt;
}

bool is_total_label(std::string_view cell) {
  std::string text = plain_letters(cell);
  if (text.ends_with(':')) text.pop_back();
  return is_among(
      text, {"total", "totals", "subtotal", "grand total", "sum", "summe", "average", "mean"});
}

std::optional<double> number_in_cell(std::string_view cell) {
  return parse_number(replaced(plain_letters(cell), ",", "."));
}

std::optional<TableLength> length_in_cell(std::string_view cell, bool is_diameter) {
  if (const std::optional<double> plain = number_in_cell(cell))
    return TableLength{*plain, plain_letters(cell)};
  std::string text = plain_letters(cell);
  if (is_diameter) {
    for (const std::string& sign : diameter_signs) text = replaced(text, sign, " ");
    for (const char* word : {"thru all", "through all", "thru", "through", "dia.", "dia"})
      text = replaced(text, word, " ");
    text = std::string(trim(text));
  }
  const std::string digits = text.substr(0, text.find_first_not_of("+-.,0123456789"));
  const std::optional<double> value = number_in_cell(digits);
  const std::string rest(trim(text.substr(digits.size())));
  const std::optional<std::string> unit = unit_of_word(rest);
  if (!value || (!rest.empty() && !unit)) return std::nullopt;
  return TableLength{*value, digits, unit};
}

}  // namespace perfora
