// Words and numbers as users type them. Nothing here depends on the locale.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace perfora {

using Names = std::vector<std::string>;

std::string_view trim(std::string_view text);
std::string lowercase(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

// "a, b, c", ending in "and N more" where the list is long.
std::string list_of(const Names& names);

// The end of a message about an unknown word: the nearest known one, if any is near, and the list.
std::string suggest(std::string_view word, const Names& known);

// The whole text as one finite number. A leading + and Fortran's D exponent are accepted.
std::optional<double> parse_number(std::string_view text);

// "685KB", "1.5 GB" or a plain count of bytes. A KB is 1024 bytes.
std::optional<std::size_t> parse_bytes(std::string_view text);
std::string format_bytes(std::size_t bytes);

// 1234567 as "1,234,567".
std::string with_commas(long long count);

// Text that stays text in XML and HTML, attributes included.
std::string escape_markup(std::string_view text);

// Text that stays one cell of a CSV file, and that no spreadsheet takes for a formula.
std::string escape_csv(std::string_view text);

}  // namespace perfora
