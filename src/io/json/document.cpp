#include "io/json/document.hpp"

#include <nlohmann/json.hpp>
#include <set>

#include "core/error.hpp"
#include "core/text.hpp"

namespace perfora {
namespace {

constexpr std::size_t deepest = 64;
constexpr std::size_t most_keys = 10'000;  // an object that keeps its order is slow to search

// Blanks each comma that only spaces and comments part from a closing bracket.
void blank_trailing_commas(std::string& text) {
  std::size_t comma = std::string::npos;
  char before = '[';
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '/' && (text[i + 1] == '/' || text[i + 1] == '*')) {
      const std::string_view end = text[i + 1] == '/' ? "\n" : "*/";
      i = std::min(text.find(end, i + 2), text.size()) + end.size() - 1;
      continue;
    }
    if (c == ' ' || c == '\n' || c == '\t') continue;
    if ((c == ']' || c == '}') && comma != std::string::npos) text[comma] = ' ';
    comma = c == ',' && before != '[' && before != '{' ? i : std::string::npos;
    before = c;
    if (c != '"') continue;
    for (++i; i < text.size() && text[i] != '"'; ++i) i += text[i] == '\\' ? 1 : 0;
  }
}

// Builds the document, refusing what the library would pass over or choke on.
class Builder : public nlohmann::json_sax<Json> {
 public:
  Builder(std::string_view text, Json& document) : text_(text), document_(document) {}

  bool null() override { return add(nullptr); }
  bool boolean(bool flag) override { return add(flag); }
  bool number_integer(number_integer_t number) override { return add(number); }
  bool number_unsigned(number_unsigned_t number) override { return add(number); }
  bool number_float(number_float_t number, const string_t& /*text*/) override {
    return add(number);
  }
  bool string(string_t& text) override { return add(text); }
  bool binary(binary_t& /*bytes*/) override { return false; }  // text has none
  bool start_object(std::size_t /*size*/) override { return open(Json::object()); }
  bool start_array(std::size_t /*size*/) override { return open(Json::array()); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    Level& level = levels_.back();
    level.key = name;
    if (!level.keys.insert(name).second)
      throw InputError("{}: this key is given twice. Remove one.", path());
    if (level.keys.size() > most_keys)
      throw InputError("{}: an object may have at most {} keys.", path(), with_commas(most_keys));
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    const std::string_view read = text_.substr(0, position > 0 ? position - 1 : 0);
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find(" - ") != std::string_view::npos ? cause.find(" - ") + 3
                                                                    : cause.find("] ") + 2);
    const bool typeset =
        read.size() < text_.size() && static_cast<unsigned char>(text_[read.size()]) > 127;
    throw InputError(
        "line {}, column {}: this is not valid JSON: {}.", std::ranges::count(read, '\n') + 1,
        read.size() - read.rfind('\n'),
        typeset ? "there is a typeset quote, dash or space, as from a word processor. Type it again"
                : fmt::format("{}. Look for a missing comma, quote or bracket there",
                              cause.substr(0, 200)));
  }

 private:
  struct Level {  // NOLINT(bugprone-exception-escape): a null Json is made without a throw
    Json value;
    std::set<std::string> keys;
    std::string key;
  };

  bool add(Json value) {
    if (levels_.empty()) {
      document_ = std::move(value);
    } else if (Level& level = levels_.back(); level.value.is_array()) {
      level.value.push_back(std::move(value));
    } else {  // the key is known to be new, so the object need not search for it
      level.value.get_ref<Json::object_t&>().emplace_back(level.key, std::move(value));
    }
    return true;
  }
  bool open(Json empty) {
    if (levels_.size() == deepest)
      throw InputError("brackets are nested more than {} deep, which is the limit.", deepest);
    levels_.emplace_back().value = std::move(empty);
    return true;
  }
  bool close() {
    Json whole = std::move(levels_.back().value);
    levels_.pop_back();
    return add(std::move(whole));
  }
  std::string path() const {
    std::string text;
    for (const Level& level : levels_)
      text += '.' + (level.keys.empty() ? std::to_string(level.value.size()) : level.key);
    return text.substr(1);
  }

  std::string_view text_;
  Json& document_;
  std::vector<Level> levels_;
};

Json& child_of(Json& parent, std::string_view part) {
  const std::optional<double> place = parse_number(part);
  if (parent.is_null() && place) parent = Json::array();
  if (parent.is_array()) {
    if (!place || *place < 0 || *place > static_cast<double>(parent.size()) ||
        *place != std::floor(*place)) {
      throw InputError("\"{}\" is no place in a list of {}. Places count from 0.", part,
                       parent.size());
    }
    return parent[static_cast<std::size_t>(*place)];
  }
  if (parent.is_null() || parent.is_object()) return parent[std::string(part)];
  throw InputError("{} has no part \"{}\". Set the whole of it.", parent.dump(), part);
}

}  // namespace

Json parse_json(std::string text) {
  if (text.find('\0') != std::string::npos)
    throw InputError("it holds a zero byte, so it is not text. Save it as UTF-8.");
  blank_trailing_commas(text);
  Json document;
  Builder builder(text, document);
  Json::sax_parse(text, &builder, Json::input_format_t::json, true, true);
  return document;
}

void apply_change(Json& document, std::string_view change, std::string_view flag) try {
  const std::size_t equals = change.find('=');
  const std::vector<std::string_view> parts = split(trim(change.substr(0, equals)), '.');
  if (equals == std::string_view::npos || std::ranges::count(parts, "") > 0 ||
      parts.size() > deepest) {
    throw InputError("write PATH=VALUE, as in mesh.size=2.");
  }
  // The shell eats quotes, so what is plainly no JSON is taken as text.
  const std::string text(trim(change.substr(equals + 1)));
  const bool is_json = text.find_first_of("[{\"") == 0 || Json::accept(text);
  Json* parent = nullptr;
  Json* target = &document;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (k > 0 && parts[k - 1] == "material" && target->is_string()) *target = {{"preset", *target}};
    parent = std::exchange(target, &child_of(*target, parts[k]));
  }
  *target = is_json ? parse_json(text) : Json(text);
  if (target->is_null() && parent->is_array()) parent->erase(target - &parent->front());
} catch (const InputError& error) {
  throw InputError("{} {}: {}", flag, change.substr(0, 200), error.what());
}

}  // namespace perfora
