#include "solvers/direct/scratch_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "core/error.hpp"
#include "core/text.hpp"

namespace perfora {
namespace {

int open_nameless(const Path& folder) {
  const int descriptor = open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
  if (descriptor >= 0) return descriptor;
  // Some file systems need a name, for an instant.
  std::string name = folder / "perfora-XXXXXX";
  const int named = mkstemp(name.data());
  if (named >= 0) unlink(name.c_str());
  return named;
}

// Repeats a pread or pwrite until all the bytes have moved. Returns the error's number, or 0.
template <class Move, class Byte>
int move_all(Move move, std::FILE* file, std::span<Byte> bytes, Offset start) {
  for (Offset offset = start * Offset{sizeof(double)}; !bytes.empty();) {
    const ssize_t n_moved = move(fileno(file), bytes.data(), bytes.size(), offset);
    if (n_moved < 0 && errno == EINTR) continue;
    if (n_moved <= 0) return n_moved < 0 ? errno : EIO;
    bytes = bytes.subspan(n_moved);
    offset += n_moved;
  }
  return 0;
}

}  // namespace

ScratchFile::ScratchFile(Path folder, Offset n_numbers)
    : folder_(std::move(folder)), n_bytes_(n_numbers * Offset{sizeof(double)}) {
  const int descriptor = open_nameless(folder_);
  if (descriptor >= 0) file_.reset(fdopen(descriptor, "r+"));
  if (!file_) fail(errno);
  if (fallocate(descriptor, 0, 0, n_bytes_) != 0 && errno != EOPNOTSUPP) fail(errno);
}

void ScratchFile::write(Offset start, In numbers) {
  if (write_error_ == 0)
    write_error_ = move_all(pwrite, file_.get(), std::as_bytes(numbers), start);
}

void ScratchFile::check() const {
  if (write_error_ != 0) fail(write_error_);
}

void ScratchFile::read(Offset start, Out numbers) const {
  check();
  if (const int error = move_all(pread, file_.get(), std::as_writable_bytes(numbers), start)) {
    fail(error);
  }
}

void ScratchFile::fail(int error) const {
  throw MachineError(
      "cannot keep a scratch file of {} in {}: {}. Free some space, or choose another folder with "
      "the solver's option scratch=DIR.",
      format_bytes(n_bytes_), folder_.string(), std::strerror(error));
}

}  // namespace perfora
