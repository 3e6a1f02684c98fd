#pragma once

#include <fmt/format.h>

#include <cstdio>
#include <filesystem>
#include <iterator>
#include <limits>
#include <memory>
#include <string>
#include <utility>

namespace perfora {

using Path = std::filesystem::path;

// All the bytes of a user's file. Throws InputError if it cannot be read or is too long.
std::string read_file(const Path& path,
                      std::size_t most_bytes = std::numeric_limits<std::size_t>::max());

// A file being written. Throws MachineError on any failure; only close() proves success.
class TextWriter {
 public:
  explicit TextWriter(Path path);

  template <class... Args>
  void print(fmt::format_string<Args...> format, Args&&... args) {
    fmt::format_to(std::back_inserter(buffer_), format, std::forward<Args>(args)...);
    if (buffer_.size() > (1U << 16U)) flush();
  }
  void close();

 private:
  void flush();
  [[noreturn]] void fail() const;

  Path path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  fmt::memory_buffer buffer_;
};

void write_file(const Path& path, std::string_view text);

// A new folder that only this user can enter. It goes, with all in it, when the object does.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const Path& path() const { return path_; }
  Path operator/(const Path& name) const { return path_ / name; }

 private:
  Path path_;
};

}  // namespace perfora
