// The shapes of a case in its own words, so that a report can state whatever the reader takes.
#include <nlohmann/json.hpp>

#include "io/json/case/case_parts.hpp"

namespace perfora {
namespace {

constexpr std::size_t most_drawn_items = 300;

std::string words_of(const Json& value);

// "slot; length 40; width 8", without the keys that other tables give.
std::string members_of(const Json& object) {
  std::string words;
  for (const auto& member : object.items()) {
    std::string key = member.key();
    if (member.value().is_null() || key == "name" || key == "thickness" || key == "material")
      continue;
    std::ranges::replace(key, '_', ' ');
    const bool is_kind = key == "shape" || key == "kind";
    words += fmt::format("{}{}{}", words.empty() ? "" : "; ", is_kind ? "" : key + ' ',
                         words_of(member.value()));
  }
  return words;
}

std::string words_of(const Json& value) {
  if (value.is_object()) return '[' + members_of(value) + ']';
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number()) return fmt::format("{:.12g}", value.get<double>());
  if (!value.is_array()) return value.dump();
  std::string items;
  for (const Json& item : value) items += (items.empty() ? "" : ", ") + words_of(item);
  return !value.empty() && value.front().is_structured() ? items : '(' + items + ')';
}

}  // namespace

std::vector<DrawnItem> describe_shapes(const Json& document) {
  std::vector<DrawnItem> items;
  const auto add = [&](const std::string& key, const Json& value, const std::string& unnamed = "") {
    if (value.is_null() || items.size() == most_drawn_items) return;
    const bool is_named = value.is_object() && value.contains("name") && !value["name"].is_null();
    items.push_back({key, is_named ? words_of(value["name"]) : unnamed,
                     value.is_object() ? members_of(value) : words_of(value)});
  };
  const auto add_all = [&](const std::string& key, const Json& value) {
    if (!value.is_array() || value.empty() || !value.front().is_object()) return add(key, value);
    // The results name holes by their place in the list, unless the case names them.
    for (std::size_t k = 0; k < value.size(); ++k)
      add(key, value[k], key == "holes" ? fmt::format("hole{}", k + 1) : "");
  };
  for (const auto& part : document.items()) {
    if (part.key() == "regions" || part.key() == "lines" || part.key() == "mesh")
      add_all(part.key(), part.value());
    if (part.key() != "geometry" || !part.value().is_object()) continue;
    for (const auto& member : part.value().items()) add_all(member.key(), member.value());
  }
  if (items.size() == most_drawn_items)
    items.push_back({"", "", "Any further shapes are in the case file."});
  return items;
}

}  // namespace perfora
