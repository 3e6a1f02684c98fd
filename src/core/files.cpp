#include "core/files.hpp"

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "core/error.hpp"
#include "core/text.hpp"

namespace perfora {

std::string read_file(const Path& path, std::size_t most_bytes) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  std::string bytes;
  std::array<char, 1U << 16U> chunk{};
  const auto require_short = [&](std::size_t size) {
    if (size <= most_bytes) return;
    throw InputError("{}: the file is longer than the limit of {}. Make it shorter.", path.string(),
                     format_bytes(most_bytes));
  };
  if (std::error_code unknown; file && is_regular_file(path, unknown)) {
    require_short(file_size(path));
    bytes.reserve(file_size(path));
  }
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(chunk.data(), std::fread(chunk.data(), 1, chunk.size(), file.get()));
    require_short(bytes.size());  // a pipe has no size beforehand
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw InputError("{}: cannot be read: {}. Check the path.", path.string(),
                     std::strerror(errno));
  }
  return bytes;
}

TextWriter::TextWriter(Path path)
    : path_(std::move(path)), file_(std::fopen(path_.c_str(), "wb"), std::fclose) {
  if (!file_) fail();
}

void TextWriter::flush() {
  if (std::fwrite(buffer_.data(), 1, buffer_.size(), file_.get()) != buffer_.size()) fail();
  buffer_.clear();
}

void TextWriter::close() {
  flush();
  if (std::fclose(file_.release()) != 0) fail();
}

void TextWriter::fail() const {
  throw MachineError("cannot write {}: {}", path_.string(), std::strerror(errno));
}

void write_file(const Path& path, std::string_view text) {
  TextWriter file(path);
  file.print("{}", text);
  file.close();
}

ScratchFolder::ScratchFolder() {
  const char* const chosen = std::getenv("TMPDIR");
  const Path parent = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  std::string name = parent / "perfora-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw MachineError("cannot make a scratch folder in {}: {}. Set TMPDIR to another place.",
                       parent.string(), std::strerror(errno));
  }
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace perfora
