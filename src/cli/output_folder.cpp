#include "cli/output_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <map>

#include "cli/process/signals.hpp"
#include "core/error.hpp"

namespace perfora {

namespace fs = std::filesystem;

namespace {

// Tells whether a file has been changed: its size, and the FNV-1a hash of its start. Times would
// not survive a copy of the folder, and tables that a user may edit are hashed whole.
std::string fingerprint_of(const Path& file) {
  constexpr std::uintmax_t most_hashed = 4U << 20U;
  std::error_code unreadable;
  const std::uintmax_t size = fs::file_size(file, unreadable);
  std::string start(unreadable ? 0 : std::min(size, most_hashed), '\0');
  std::ifstream(file, std::ios::binary)
      .read(start.data(), static_cast<std::streamsize>(start.size()));
  std::uint64_t hash = 0xCBF29CE484222325U;
  for (const unsigned char byte : start) hash = (hash ^ byte) * 0x100000001B3U;
  return fmt::format("{}-{:x}", size, hash);
}

// Each line has a name and, after a tab, a fingerprint. The first release wrote names alone.
std::map<std::string, std::string> read_manifest(const Path& path) {
  std::map<std::string, std::string> files;
  std::ifstream manifest(path);
  for (std::string line; std::getline(manifest, line);) {
    const std::vector<std::string_view> parts = split(line, '\t');
    if (line.find('/') == std::string::npos)
      files.emplace(parts[0], parts.size() > 1 ? parts[1] : "");
  }
  return files;
}

// A link counts, wherever it leads.
bool is_taken(const Path& path) { return fs::exists(fs::symlink_status(path)); }

}  // namespace

OutputFolder::OutputFolder(Path folder, std::vector<Path> inputs, std::string_view kind)
    : folder_(std::move(folder)),
      staging_(folder_ / ".perfora-staging"),
      manifest_(fmt::format(".perfora-{}", kind)),
      inputs_(std::move(inputs)) {
  std::error_code error;
  made_folder_ = fs::create_directories(folder_, error);
  if (error) fail(error.message());
  // The system drops this lock however the process ends.
  lock_.reset(std::fopen(folder_.c_str(), "r"));
  if (!lock_) fail(std::strerror(errno));
  if (flock(fileno(lock_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    fail("it is in use by another run");
  }
  earlier_ = read_manifest(folder_ / manifest_);
  fs::remove_all(staging_, error);  // left by a run that was killed
  fs::create_directory(staging_, error);
  if (error) fail(error.message());
}

OutputFolder::~OutputFolder() {
  std::error_code ignored;
  fs::remove_all(staging_, ignored);
  if (made_folder_) fs::remove(folder_, ignored);  // succeeds only if nothing was committed
}

Path OutputFolder::stage(const std::string& name) {
  if (is_input(folder_ / name)) {
    throw InputError(
        "{} is an input of this run, and a result would replace it. Choose another "
        "folder with --output.",
        (folder_ / name).string());
  }
  if (fs::is_directory(folder_ / name)) fail(name + " is a folder");
  staged_.push_back(name);
  return staging_ / name;
}

void OutputFolder::commit() {
  TextWriter manifest(staging_ / manifest_);
  for (const std::string& name : staged_)
    manifest.print("{}\t{}\n", name, fingerprint_of(staging_ / name));
  manifest.close();
  const std::map<std::string, std::string> to_keep = in_the_way();
  Names stale;
  for (const auto& [name, fingerprint] : earlier_) {
    if (std::ranges::count(staged_, name) == 0 && is_own(name)) stale.push_back(name);
  }

  // No kill should fit between the renames. One that replaces a file would start the new one on its
  // way to the disk and free the old one: so do the first now, and put off the second.
  using File = decltype(lock_);
  std::vector<File> replaced;
  for (const std::string& name : staged_) {
    if (!fs::is_regular_file(folder_ / name)) continue;
    replaced.emplace_back(std::fopen((folder_ / name).c_str(), "r"), std::fclose);
    const File fresh(std::fopen((staging_ / name).c_str(), "r"), std::fclose);
    if (fresh) sync_file_range(fileno(fresh.get()), 0, 0, SYNC_FILE_RANGE_WRITE);
  }
  const auto until_all_are_renamed = put_off_ending();
  std::error_code error;
  for (const auto& [name, new_name] : to_keep) {
    if (!error) fs::rename(folder_ / name, folder_ / new_name, error);
  }
  for (const std::string& name : staged_) {
    if (!error) fs::rename(staging_ / name, folder_ / name, error);
  }
  for (const std::string& name : stale) {
    if (!error) fs::remove(folder_ / name, error);
  }
  if (!error) fs::rename(staging_ / manifest_, folder_ / manifest_, error);
  if (error) fail(error.message());
  renamed_.insert(to_keep.begin(), to_keep.end());
  earlier_.clear();
  for (const std::string& name : staged_) earlier_[name] = "";  // append() may change them
}

void OutputFolder::append(const std::string& name, std::string_view text) const {
  const std::uintmax_t size = fs::file_size(folder_ / name);
  std::ofstream file(folder_ / name, std::ios::app | std::ios::binary);
  file << text;
  file.close();
  if (file) return;
  const std::string cause = std::strerror(errno);
  fs::resize_file(folder_ / name, size);
  fail(cause);
}

std::vector<Warning> OutputFolder::warnings() const {
  std::map<std::string, std::string> files = in_the_way();
  files.insert(renamed_.begin(), renamed_.end());
  std::vector<Warning> warnings;
  warnings.reserve(files.size());
  for (const auto& [name, new_name] : files) {
    warnings.push_back({"file-kept", fmt::format("the output folder had a {} that is not as this "
                                                 "command last left it. That file is now {}.",
                                                 name, new_name)});
  }
  return warnings;
}

std::string OutputFolder::describe() const {
  return fmt::format("Wrote {} in {}\n", list_of(staged_), folder_.string());
}

bool OutputFolder::is_input(const Path& file) const {
  std::error_code missing;
  return std::ranges::any_of(
      inputs_, [&](const Path& input) { return fs::equivalent(input, file, missing); });
}

bool OutputFolder::is_own(const std::string& name) const {
  const Path file = folder_ / name;
  const auto listed = earlier_.find(name);
  if (listed == earlier_.end() || !fs::is_regular_file(fs::symlink_status(file)) || is_input(file))
    return false;
  return listed->second.empty() || listed->second == fingerprint_of(file);
}

std::map<std::string, std::string> OutputFolder::in_the_way() const {
  std::map<std::string, std::string> files;
  for (const Path name : staged_) {
    if (!is_taken(folder_ / name) || is_own(name)) continue;
    const auto numbered = [&](int number) {
      return fmt::format("{}.kept-{}{}", name.stem().string(), number, name.extension().string());
    };
    int number = 1;
    while (is_taken(folder_ / numbered(number))) ++number;
    files[name] = numbered(number);
  }
  return files;
}

void OutputFolder::fail(const std::string& cause) const {
  throw MachineError("cannot write to the folder {}: {}. Choose another with --output.",
                     folder_.string(), cause);
}

}  // namespace perfora
