// The reader lists what it would take in place of an unknown key or word. Walking sample cases and
// the schema side by side, those lists must be the schema's.
#include <nlohmann/json.hpp>
#include <regex>
#include <set>

#include "io/json/case/read_case.hpp"
#include "support/testing.hpp"

namespace perfora::testing {
namespace {

using nlohmann::json;
using NameSet = std::set<std::string>;

constexpr const char* not_loosened = "run scripts/loosen-schema for ";

bool takes_null(const json& rule) {
  return rule.contains("anyOf") && rule["anyOf"][0] == json{{"type", "null"}};
}

// The keys and words of a rule, without the forgiveness that scripts/loosen-schema adds and without
// the rules between keys. Fails if that forgiveness is missing.
json keys_and_words(json rule) {
  if (!rule.is_structured()) return rule;
  if (takes_null(rule)) return keys_and_words(rule["anyOf"][1]);
  CHECK_MESSAGE(!(rule.contains("enum") || rule.contains("const")), not_loosened, rule.dump());
  if (rule.contains("examples")) {
    const std::regex pattern(rule.at("pattern").get<std::string>());
    for (const std::string word : rule["examples"])
      CHECK_MESSAGE(std::regex_search(lowercase(word), pattern), not_loosened, word);
    const json& words = rule["examples"];
    return words.size() == 1 ? json{{"const", words[0]}} : json{{"enum", words}};
  }
  if (rule.contains("allOf")) rule.erase("allOf");
  if (rule.contains("properties") && !rule.contains("additionalProperties"))
    rule.erase("properties");
  if (rule.contains("properties")) {
    const NameSet required = rule.value("required", NameSet{});
    for (const auto& key : rule["properties"].items())
      CHECK_MESSAGE(takes_null(key.value()) != required.contains(key.key()), not_loosened,
                    key.key());
  }
  for (json& inner : rule) inner = keys_and_words(inner);
  return rule;
}

class SchemaWalk {
 public:
  void walk_file(const Path& file) {
    file_ = file;
    walk(schema_, json::parse(read_file(file)), "");
  }

  // The objects and lists of words in the schema that no sample has reached.
  Names unvisited(const json& rule, const std::string& path = "") const {
    Names missed;
    const bool is_checked = rule.contains("enum") ||
                            (rule.contains("properties") && !rule["properties"].contains("type"));
    if (is_checked && !visited_.contains(rule.dump())) missed.push_back(path);
    for (const auto& item : rule.is_structured() ? rule.items() : empty_.items()) {
      std::ranges::move(unvisited(item.value(), path + '/' + item.key()),
                        std::back_inserter(missed));
    }
    return missed;
  }
  const json& schema() const { return schema_; }

 private:
  const json& resolved(const json& rule) const {
    return rule.contains("$ref")
               ? schema_[json::json_pointer(rule["$ref"].get<std::string>().substr(1))]
               : rule;
  }

  static bool fits(const json& rule, const json& value) {
    if (!rule.contains("properties"))
      return !value.is_object() && value.is_array() == rule.contains("items");
    if (!value.is_object()) return false;
    for (const json& key : rule.value("required", json::array())) {
      if (!value.contains(key)) return false;
    }
    for (const auto& member : value.items()) {
      const json property = rule["properties"].value(member.key(), json());
      if (property.is_null() || property.value("const", member.value()) != member.value())
        return false;
    }
    return true;
  }

  NameSet offered_after(const std::string& change) const {
    const std::string message = message_of<InputError>([&] { read_case(file_, {change}); });
    const std::size_t start = message.find("Choose from: ");
    REQUIRE_MESSAGE(start != std::string::npos, message);
    NameSet names;
    for (const std::string_view name :
         split(std::string_view(message).substr(start + 13, message.size() - start - 14), ','))
      names.emplace(trim(name));
    return names;
  }

  void check_keys(const json& rule, const std::string& prefix) {
    NameSet keys;
    for (const auto& property : rule["properties"].items()) keys.insert(property.key());
    // A key that no form of the object has gets the keys of every form; a key of another form, its
    // own.
    NameSet offered = offered_after(prefix + "zzz=1");
    for (const std::string& key : NameSet(offered)) {
      if (keys.contains(key)) continue;
      CHECK_THROWS_AS(read_case(file_, {prefix + key + "=1"}), InputError);
      offered.erase(key);
    }
    CHECK_MESSAGE(offered == keys, file_.string(), ": ", prefix);
  }

  void walk(const json& given_rule, const json& value, const std::string& path) {
    const json& rule = resolved(given_rule);
    const std::string prefix = path.empty() ? "" : path + '.';
    visited_.insert(rule.dump());
    if (!rule.contains("properties") && (rule.contains("oneOf") || rule.contains("anyOf"))) {
      for (const json& form : rule[rule.contains("oneOf") ? "oneOf" : "anyOf"]) {
        if (fits(resolved(form), value)) return walk(form, value, path);
      }
      FAIL("the schema has no form for ", path);
    }
    if (rule.contains("enum"))
      CHECK_MESSAGE(offered_after(path + "=zzz") == rule["enum"].get<NameSet>(), path);
    if (rule.contains("properties")) {
      REQUIRE_MESSAGE(fits(rule, value), path);
      check_keys(rule, prefix);
    }
    for (const auto& item : value.is_structured() ? value.items() : empty_.items()) {
      const char* const kind = value.is_array() ? "items" : "additionalProperties";
      if (rule.contains("properties")) {
        walk(rule["properties"][item.key()], item.value(), prefix + item.key());
      } else if (rule.contains(kind)) {
        walk(rule[kind], item.value(), prefix + item.key());
      }
    }
  }

  const json schema_ =
      keys_and_words(json::parse(read_file(project_file("docs/case.schema.json"))));
  const json empty_ = json::object();
  Path file_;
  NameSet visited_;
};

}  // namespace

TEST_CASE("the schema has just the keys and words that the reader takes") {
  SchemaWalk walk;
  for (const char* folder : {"cases", "tests/io/json/samples"}) {
    for (const Path& file : std::filesystem::directory_iterator(project_file(folder))) {
      if (file.extension() == ".json") walk.walk_file(file);
    }
  }
  CHECK(list_of(walk.unvisited(walk.schema())) == "");
}

}  // namespace perfora::testing
