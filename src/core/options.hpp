// A method as the user names it, NAME[:option=value,...], and the catalogs that it is looked up in.
#pragma once

#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/error.hpp"
#include "core/text.hpp"

namespace perfora {

struct Spec {
  std::string name = "auto";
  std::map<std::string, std::string> options;
};

Spec parse_spec(std::string_view text);

struct OptionSpec {
  // passed_on stands for every option that is not listed, which a library is left to check.
  enum class Kind { number, count, bytes, choice, text, passed_on };

  std::string name;
  Kind kind = Kind::number;
  std::string default_value;  // "auto" leaves the value to the method
  std::string help;
  double low = 0;  // a number or a count lies strictly between low and high
  double high = std::numeric_limits<double>::infinity();
  Names choices;
};

// A spec's options, checked against what the method takes and filled in with its defaults.
// A getter is empty where the value is "auto".
class Options {
 public:
  // Throws InputError on an unknown option or a bad value.
  Options(const Spec& spec, const std::vector<OptionSpec>& known);

  std::optional<double> number(const std::string& name) const;
  std::optional<Index> count(const std::string& name) const;
  std::optional<std::size_t> bytes(const std::string& name) const;
  const std::string& text(const std::string& name) const { return values_.at(name); }
  const std::map<std::string, std::string>& passed_on() const { return passed_on_; }

 private:
  std::map<std::string, std::string> values_;
  std::map<std::string, std::string> passed_on_;
};

// One line of a catalog. Help texts, option checks and the shared tests all read these.
template <class Make>
struct Entry {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
  std::function<Make> make;
};

template <class Named>
Names names_of(const std::vector<Named>& items) {
  Names names;
  names.reserve(items.size());
  for (const Named& item : items) names.emplace_back(item.name);
  return names;
}

// The item of that name, in any letter case. `kind` says what the items are, for the message.
template <class Named>
const Named& find_named(const std::vector<Named>& items, std::string_view name,
                        std::string_view kind) {
  for (const Named& item : items) {
    if (lowercase(item.name) == lowercase(name)) return item;
  }
  throw InputError("there is no {} \"{}\". {}", kind, name, suggest(name, names_of(items)));
}

}  // namespace perfora
