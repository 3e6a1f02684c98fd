#pragma once

#include "core/files.hpp"
#include "core/types.hpp"

namespace perfora {

// A file of numbers that has no name, so the system frees it however the process ends.
// Every failure is a MachineError.
class ScratchFile {
 public:
  // Claims the space at once, so that a full disk shows before the work is done.
  ScratchFile(Path folder, Offset n_numbers);

  // A failure shows only at the next check() or read(), so a parallel loop may call this.
  void write(Offset start, In numbers);
  void check() const;
  void read(Offset start, Out numbers) const;

 private:
  [[noreturn]] void fail(int error) const;

  Path folder_;
  Offset n_bytes_;
  int write_error_ = 0;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
};

}  // namespace perfora
