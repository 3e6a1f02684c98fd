#pragma once

#include <string>
#include <string_view>

namespace perfora {

// A text file's bytes as UTF-8 with no byte-order mark, and with \n at the end of each line. The
// bytes may be UTF-8, UTF-16 of either order or, failing those, Latin-1.
std::string decode_text(std::string_view bytes);

// Strictly so, as JSON and XML demand.
bool is_utf8(std::string_view bytes);

}  // namespace perfora
