#pragma once

#include <string_view>

#include "core/error.hpp"

namespace perfora {

// A place in a .msh file. Numbers are words of text or, inside a binary section, raw bytes.
class MshCursor {
 public:
  explicit MshCursor(std::string_view bytes) : bytes_(bytes) {}

  // Text, wherever the cursor is. A word is empty at the end of the file.
  std::string_view word();
  std::string_view rest_of_line();
  void skip_past(std::string_view marker);

  // Moves to the next line, where raw numbers start; a size has `size_bytes`. Until end_section.
  void start_binary(int size_bytes);
  void end_record();  // in text, nothing more may be on the line
  void end_section(std::string_view name);

  double real();
  int integer();
  std::size_t size();

  // Fails unless the rest of the file has room for `count` items.
  std::size_t promised(std::size_t count, std::string_view items) const;

  // Throws an InputError that starts with the line, or the byte of a binary file.
  template <class... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) const {
    throw InputError("{}: {}", place(), fmt::format(format, std::forward<Args>(args)...));
  }

 private:
  template <class Number>
  Number raw();
  double whole(double low, double high);
  std::string place() const;

  std::string_view bytes_;
  std::size_t next_ = 0;
  int size_bytes_ = 0;  // 0 in text
};

}  // namespace perfora
