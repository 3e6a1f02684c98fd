#include "cli/output_folder.hpp"

#include <fcntl.h>
#include <fmt/ranges.h>
#include <sys/file.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <fstream>
#include <map>

#include "core/error.hpp"

namespace perfora {

namespace fs = std::filesystem;

namespace {

// Puts off the signals that ask the process to end, until the object goes.
class DeferredSignals {
 public:
  DeferredSignals() {
    for (auto& [number, handler] : earlier_) handler = std::signal(number, note);
  }
  ~DeferredSignals() {
    for (const auto& [number, handler] : earlier_) std::signal(number, handler);
    if (const int number = noted.exchange(0)) std::raise(number);
  }
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;

 private:
  static void note(int number) { noted = number; }

  static inline std::atomic<int> noted = 0;
  std::map<int, void (*)(int)> earlier_ = {{SIGHUP, {}}, {SIGINT, {}}, {SIGTERM, {}}};
};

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
  const Names earlier = earlier_files();
  write_file(staging_ / manifest_, fmt::format("{}\n", fmt::join(staged_, "\n")));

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
  const DeferredSignals until_all_are_renamed;
  std::error_code error;
  for (const std::string& name : staged_) {
    if (!error) fs::rename(staging_ / name, folder_ / name, error);
  }
  for (const std::string& name : earlier) {
    const bool stale = std::ranges::count(staged_, name) == 0 && !is_input(folder_ / name);
    if (!error && stale && fs::is_regular_file(folder_ / name)) fs::remove(folder_ / name, error);
  }
  if (!error) fs::rename(staging_ / manifest_, folder_ / manifest_, error);
  if (error) fail(error.message());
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

std::string OutputFolder::describe() const {
  return fmt::format("Wrote {} in {}\n", list_of(staged_), folder_.string());
}

bool OutputFolder::is_input(const Path& file) const {
  std::error_code missing;
  return std::ranges::any_of(
      inputs_, [&](const Path& input) { return fs::equivalent(input, file, missing); });
}

Names OutputFolder::earlier_files() const {
  Names names;
  std::ifstream manifest(folder_ / manifest_);
  for (std::string name; std::getline(manifest, name);) {
    if (name.find('/') == std::string::npos) names.push_back(name);
  }
  return names;
}

void OutputFolder::fail(const std::string& cause) const {
  throw MachineError("cannot write to the folder {}: {}. Choose another with --output.",
                     folder_.string(), cause);
}

}  // namespace perfora
