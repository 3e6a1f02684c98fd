#pragma once

#include "io/json/document.hpp"
#include "plate/analysis/results.hpp"
#include "plate/model/units.hpp"

namespace perfora {

// A value in a case, with its path there. Each reader throws InputError, naming the path, unless
// the value is of its kind. A key whose value is null counts as absent.
class Node {
 public:
  // `units` may be null. The value and the units must outlive the node.
  Node(const Json& value, std::string path, const UnitSystem* units)
      : value_(&value), path_(std::move(path)), units_(units) {}

  const std::string& path() const { return path_; }
  const UnitSystem* units() const { return units_; }
  bool is_object() const;
  bool is_list() const;
  bool is_text() const;

  // Refuses any other key, and suggests the nearest of these.
  void allow(const Names& keys) const;
  bool has(const std::string& key) const { return find(key).has_value(); }
  std::optional<Node> find(const std::string& key) const;
  Node operator[](const std::string& key) const;
  // Which of the keys it has; it must have just one.
  std::string one_of(const Names& keys) const;

  std::vector<Node> items() const;
  std::vector<Node> items(std::size_t fewest, std::size_t most) const;
  std::vector<Node> items_of(const std::string& key) const;  // none if the key is absent
  std::vector<Named<Node>> members() const;

  double number(Dimension of = dimension::none) const;
  double angle() const;  // in radians; a plain number is in degrees
  double positive(Dimension of) const;
  double not_negative(Dimension of) const;
  Index count() const;  // 1 or more
  Point point() const;
  Point sizes() const;  // two positive lengths
  Magnitude magnitude(Dimension of) const;
  bool flag(const std::string& key) const;  // false if the key is absent
  std::string text() const;                 // a number gives its digits
  Names names() const;                      // one, or a list
  std::string name() const;                 // text that can name a part
  std::size_t choice(const Names& choices) const;

  template <class... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) const {
    throw InputError("{}{}", path_.empty() ? "" : path_ + ": ",
                     fmt::format(format, std::forward<Args>(args)...));
  }

  // Runs `work`, and puts this node's path before any complaint of it.
  template <class Work>
  auto blaming(const Work& work) const {
    try {
      return work();
    } catch (const InputError& error) {
      fail("{}", error.what());
    }
  }

 private:
  Node child(const Json& value, std::string_view key) const;
  [[noreturn]] void expect(std::string_view what) const;

  const Json* value_;
  std::string path_;
  const UnitSystem* units_;
};

}  // namespace perfora
