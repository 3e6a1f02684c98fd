#include "cli/script_process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "core/decode.hpp"
#include "core/error.hpp"
#include "shape/meshing/files/script.hpp"

namespace perfora {
namespace {

// The child is "perfora --as-script-child SCRIPT FOLDER", and leaves one of these files there.
constexpr const char* child_flag = "--as-script-child";
constexpr const char* mesh_name = "mesh.msh";
constexpr const char* complaint_name = "complaint.txt";
constexpr int machine_status = 4;

// Runs the child with no terminal, and gives its status as waitpid does.
int wait_for_child(std::string script, std::string folder) {
  std::string program = "/proc/self/exe";
  std::string flag = child_flag;
  const std::array<char*, 5> words{program.data(), flag.data(), script.data(), folder.data()};
  posix_spawn_file_actions_t streams{};
  posix_spawn_file_actions_init(&streams);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&streams, stream, "/dev/null", O_RDWR, 0);
  pid_t child = 0;
  const int error = posix_spawn(&child, program.c_str(), &streams, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  if (error != 0)
    throw MachineError("cannot start a process for the script: {}.", std::strerror(error));
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

}  // namespace

std::string run_script_in_child(const Path& script) {
  const ScratchFolder folder;
  const int status = wait_for_child(script, folder.path());
  if (exists(folder / complaint_name))
    throw InputError("{}", decode_text(read_file(folder / complaint_name)));
  if (WIFSIGNALED(status) ? WTERMSIG(status) == SIGKILL : WEXITSTATUS(status) == machine_status)
    throw MachineError("Gmsh ran out of memory or disk on {}, or was killed.", script.string());
  if (WIFSIGNALED(status)) {
    throw InputError("Gmsh crashed on it ({}). Try another Mesh.Algorithm, or mend the geometry.",
                     strsignal(WTERMSIG(status)));
  }
  if (status != 0 || !exists(folder / mesh_name))
    throw InputError("it ends Gmsh before the mesh can be taken. Remove its Exit.");
  return read_file(folder / mesh_name);
}

bool is_script_child(int argc, const char* const* argv) {
  return argc == 4 && std::string_view(argv[1]) == child_flag;
}

int script_child_main(const char* const* argv) try {
  prctl(PR_SET_PDEATHSIG, SIGKILL);  // it must not outlive a run that is stopped
  const Path folder = argv[3];
  try {
    save_mesh_of_script(argv[2], folder / mesh_name);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    write_file(folder / complaint_name, error.what());
  } catch (const std::string& error) {  // as Gmsh throws before 4.10
    write_file(folder / complaint_name, "Gmsh says: " + error);
  }
  return 0;
} catch (const std::exception&) {
  return machine_status;
}

}  // namespace perfora
