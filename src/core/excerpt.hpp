#pragma once

#include <algorithm>

#include "core/text.hpp"

namespace perfora {

// The start of a file's text, made fit for a message.
inline std::string excerpt(std::string_view text) {
  std::string shown(trim(text).substr(0, 60));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  return shown;
}

}  // namespace perfora
