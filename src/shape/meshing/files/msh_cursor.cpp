#include "shape/meshing/files/msh_cursor.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/excerpt.hpp"

namespace perfora {
namespace {

constexpr std::string_view cut_off = "the file is cut off. Save or copy it again.";

bool is_blank(char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; }

}  // namespace

std::string_view MshCursor::word() {
  while (next_ < bytes_.size() && is_blank(bytes_[next_])) ++next_;
  const std::size_t start = next_;
  while (next_ < bytes_.size() && !is_blank(bytes_[next_])) ++next_;
  return bytes_.substr(start, next_ - start);
}

std::string_view MshCursor::rest_of_line() {
  const std::size_t start = next_;
  while (next_ < bytes_.size() && bytes_[next_] != '\n' && bytes_[next_] != '\r') ++next_;
  return trim(bytes_.substr(start, next_ - start));
}

void MshCursor::skip_past(std::string_view marker) {
  const std::size_t found = bytes_.find(marker, next_);
  if (found == std::string_view::npos) fail("there is no {}, so {}", excerpt(marker), cut_off);
  next_ = found + marker.size();
}

void MshCursor::start_binary(int size_bytes) {
  skip_past("\n");
  size_bytes_ = size_bytes;
}

void MshCursor::end_record() {
  if (size_bytes_ > 0) return;
  if (const std::string_view rest = rest_of_line(); !rest.empty())
    fail("the line should end before \"{}\". Check its numbers.", excerpt(rest));
}

void MshCursor::end_section(std::string_view name) {
  const std::string_view found = word();
  if (found != fmt::format("$End{}", name)) {
    if (next_ == bytes_.size()) fail("{}", cut_off);
    fail("expected $End{}, but found \"{}\". The section holds more than its counts say.", name,
         excerpt(found));
  }
  size_bytes_ = 0;
}

template <class Number>
Number MshCursor::raw() {
  Number number{};
  if (bytes_.size() - next_ < sizeof number) fail("{}", cut_off);
  std::memcpy(&number, bytes_.data() + next_, sizeof number);
  next_ += sizeof number;
  return number;
}

double MshCursor::real() {
  if (size_bytes_ > 0) return raw<double>();
  const std::string_view text = word();
  if (const std::optional<double> number = parse_number(text)) return *number;
  if (text.empty()) fail("{}", cut_off);
  // Gmsh writes the box of an empty entity as the largest double, rounded up.
  if (text.ends_with("e+308")) return HUGE_VAL;
  fail("expected a number, but found \"{}\". {}", excerpt(text),
       text.starts_with('$') ? "The section holds less than its counts say."
                             : "Write numbers like -1.5e3, with a decimal point.");
}

double MshCursor::whole(double low, double high) {
  const double number = real();
  if (number >= low && number <= high && number == std::floor(number)) return number;
  fail("{} must be a whole number from {:.0f} to {:.0f}.", number, low, high);
}

int MshCursor::integer() {
  constexpr int most = std::numeric_limits<int>::max();
  return size_bytes_ > 0 ? std::max(raw<int>(), -most) : static_cast<int>(whole(-most, most));
}

std::size_t MshCursor::size() {
  if (size_bytes_ == 0) return static_cast<std::size_t>(whole(0, 9e15));
  return size_bytes_ == 4 ? raw<std::uint32_t>() : raw<std::uint64_t>();
}

std::size_t MshCursor::promised(std::size_t count, std::string_view items) const {
  if (count <= (bytes_.size() - next_) / 2) return count;
  fail("it promises {} {}, more than the rest of it can hold. The count is wrong, or {}", count,
       items, cut_off);
}

std::string MshCursor::place() const {
  const std::string_view read = bytes_.substr(0, next_);
  if (read.find('\0') != std::string_view::npos) return fmt::format("byte {}", next_);
  return fmt::format("line {}",
                     1 + std::max(std::ranges::count(read, '\n'), std::ranges::count(read, '\r')));
}

}  // namespace perfora
