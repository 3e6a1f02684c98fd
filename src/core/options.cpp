#include "core/options.hpp"

#include <algorithm>
#include <cmath>

namespace perfora {
namespace {

// What `value` should have been, or nothing if the option accepts it.
std::optional<std::string> expected_instead(const OptionSpec& option, const std::string& value) {
  using Kind = OptionSpec::Kind;
  if (option.kind == Kind::text || value == option.default_value) return std::nullopt;
  if (option.kind == Kind::bytes) {
    if (parse_bytes(value)) return std::nullopt;
    return "a size such as 685KB or 2GB";
  }
  if (option.kind == Kind::choice) {
    if (std::ranges::count(option.choices, value) > 0) return std::nullopt;
    return "one of " + list_of(option.choices);
  }
  const bool whole = option.kind == Kind::count;
  const double high = whole ? std::min(option.high, std::ldexp(1.0, 31)) : option.high;
  const std::optional<double> number = parse_number(value);
  if (number && *number > option.low && *number < high &&
      (!whole || *number == std::floor(*number))) {
    return std::nullopt;
  }
  return fmt::format("a {}number above {:g}{}", whole ? "whole " : "", option.low,
                     std::isinf(high) ? "" : fmt::format(" and below {}", high));
}

}  // namespace

Spec parse_spec(std::string_view text) {
  const std::size_t colon = text.find(':');
  Spec spec{lowercase(trim(text.substr(0, colon))), {}};
  if (colon == std::string_view::npos) return spec;
  std::string name;
  for (const std::string_view part : split(text.substr(colon + 1), ',')) {
    const std::size_t equals = part.find('=');
    if (equals == std::string_view::npos && !name.empty() && !spec.options[name].empty()) {
      spec.options[name] += fmt::format(",{}", trim(part));  // the value is a list
      continue;
    }
    if (equals == std::string_view::npos) {
      throw InputError(R"("{}" in "{}" has no value. Write NAME:option=value,option=value.)", part,
                       text);
    }
    name = lowercase(trim(part.substr(0, equals)));
    if (!spec.options.emplace(name, trim(part.substr(equals + 1))).second) {
      throw InputError(R"("{}" gives the option "{}" twice. Remove one.)", text, name);
    }
  }
  return spec;
}

Options::Options(const Spec& spec, const std::vector<OptionSpec>& known) {
  for (const OptionSpec& option : known) values_[option.name] = option.default_value;
  const bool passes_on =
      std::ranges::count(known, OptionSpec::Kind::passed_on, &OptionSpec::kind) > 0;
  for (const auto& [name, typed] : spec.options) {
    if (passes_on && !values_.contains(name)) {
      passed_on_[name.substr(name.starts_with('-') ? 1 : 0)] = typed;
      continue;
    }
    const OptionSpec& option = find_named(known, name, spec.name + " option");
    const std::string value = option.kind == OptionSpec::Kind::text ? typed : lowercase(typed);
    if (const auto expected = expected_instead(option, value)) {
      throw InputError("the option {} of {} is \"{}\", but must be {}.", name, spec.name, typed,
                       *expected);
    }
    values_[option.name] = value;
  }
}

std::optional<double> Options::number(const std::string& name) const {
  return parse_number(text(name));
}

std::optional<Index> Options::count(const std::string& name) const {
  const std::optional<double> value = number(name);
  return value ? std::optional(static_cast<Index>(*value)) : std::nullopt;
}

std::optional<std::size_t> Options::bytes(const std::string& name) const {
  return parse_bytes(text(name));
}

}  // namespace perfora
