#include "core/decode.hpp"

#include <array>
#include <bit>

namespace perfora {
namespace {

constexpr char32_t replacement_character = 0xFFFD;
constexpr char32_t last_code = 0x10FFFF;

// Half of a pair in UTF-16, and no character by itself.
bool is_surrogate(char32_t code) { return code >= 0xD800 && code < 0xE000; }

void append_utf8(std::string& text, char32_t code) {
  const unsigned n_following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  const unsigned marker = n_following == 0 ? 0 : 0xFF80U >> n_following;
  text += static_cast<char>(marker | code >> 6 * n_following);
  for (unsigned k = n_following; k-- > 0;) text += static_cast<char>(0x80 | (code >> 6 * k & 0x3F));
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](std::size_t i) -> char32_t {
    const auto byte = [&](std::size_t k) { return static_cast<unsigned char>(bytes[i + k]); };
    return big_endian ? byte(0) * 256 + byte(1) : byte(1) * 256 + byte(0);
  };
  std::string text;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    char32_t code = unit(i);
    const bool starts_pair = is_surrogate(code) && code < 0xDC00 && i + 3 < bytes.size();
    if (starts_pair && is_surrogate(unit(i + 2))) {
      i += 2;
      code = 0x10000 + (code - 0xD800) * 0x400 + unit(i) % 0x400;
    }
    append_utf8(text, is_surrogate(code) ? replacement_character : code);
  }
  return text;
}

std::string as_utf8(std::string_view bytes) {
  if (bytes.size() >= 2) {
    if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return from_utf16(bytes, true);
    if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return from_utf16(bytes, false);
  }
  if (is_utf8(bytes)) return std::string(bytes);
  std::string text;
  for (const unsigned char byte : bytes) append_utf8(text, byte);
  return text;
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  constexpr std::array<char32_t, 5> least_of_length = {0, 0, 0x80, 0x800, 0x10000};
  for (std::size_t i = 0; i < bytes.size();) {
    const auto first = static_cast<unsigned char>(bytes[i++]);
    const unsigned length = std::countl_one(first);  // 0 for ASCII
    if (length == 1 || length > 4) return false;
    char32_t code = first & 0x7FU >> length;
    for (unsigned k = 1; k < length; ++k) {
      if (i == bytes.size()) return false;
      const auto next = static_cast<unsigned char>(bytes[i++]);
      if (std::countl_one(next) != 1) return false;
      code = code << 6U | (next & 0x3FU);
    }
    if (code < least_of_length[length] || code > last_code || is_surrogate(code)) return false;
  }
  return true;
}

std::string decode_text(std::string_view bytes) {
  const std::string utf8 = as_utf8(bytes);
  std::string text;
  text.reserve(utf8.size());
  for (std::size_t i = utf8.starts_with("\xEF\xBB\xBF") ? 3 : 0; i < utf8.size(); ++i) {
    if (utf8[i] == '\r' && utf8[i + 1] == '\n') continue;
    text += utf8[i] == '\r' ? '\n' : utf8[i];
  }
  return text;
}

}  // namespace perfora
