#include "support/testing.hpp"

#include <cstdlib>

namespace perfora::testing {

void check_contains(std::string_view text, std::string_view part) {
  CHECK_MESSAGE(text.find(part) != std::string_view::npos, "\"", part, "\" is not in: ", text);
}

Path project_file(const Path& relative) { return Path(PERFORA_SOURCE_DIR) / relative; }

std::optional<Path> public_data(const Path& relative) {
  const char* const folder = std::getenv("PERFORA_TEST_DATA");
  if (folder != nullptr && *folder != '\0') return Path(folder) / relative;
  MESSAGE("skipped: PERFORA_TEST_DATA is not set, and the test needs ", relative.string());
  return std::nullopt;
}

}  // namespace perfora::testing
