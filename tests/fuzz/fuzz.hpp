// A reader must accept any bytes or refuse them with one of Perfora's errors. Another exception, a
// crash, a hang or a sanitizer's report is a finding.
#pragma once

#include <cstdint>
#include <string>

#include "core/error.hpp"
#include "core/files.hpp"

namespace perfora::fuzzing {

// Each fuzzer defines this.
void read(const std::string& bytes);

inline Path saved_as(const Path& name, const std::string& bytes) {
  static const ScratchFolder folder;
  std::filesystem::remove(folder / name);  // to overwrite it would wait for the disk
  write_file(folder / name, bytes);
  return folder / name;
}

}  // namespace perfora::fuzzing

// NOLINTNEXTLINE(readability-identifier-naming, misc-definitions-in-headers): libFuzzer's entry
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    perfora::fuzzing::read({data, data + size});
  } catch (const perfora::Error&) {  // a refusal
  }
  return 0;
}
