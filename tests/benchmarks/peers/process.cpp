#include "process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/error.hpp"
#include "core/stopwatch.hpp"

namespace perfora {

Finished run_process(const Names& command, const Path& folder, int n_threads) {
  for (const char* name : {"OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"}) {
    setenv(name, std::to_string(n_threads).c_str(), 1);
  }
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  constexpr int anew = O_WRONLY | O_CREAT | O_TRUNC;
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "out.txt", anew, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "err.txt", anew, 0600);

  const Stopwatch watch;
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw MachineError("{} could not be started", command[0]);
  int status = 0;
  waitpid(child, &status, 0);
  const double seconds = watch.seconds();
  if (status != 0) throw Error("{} failed: {}", command[0], read_file(folder / "err.txt"));
  return {seconds, read_file(folder / "out.txt")};
}

}  // namespace perfora
