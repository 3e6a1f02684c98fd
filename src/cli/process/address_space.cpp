#include "cli/process/address_space.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <exception>
#include <string_view>

namespace perfora {
namespace {

void exit_if_memory_ran_out() {
  if (errno == ENOMEM || !can_map(std::size_t{1} << 20U)) exit_out_of_memory();
}

void on_crash(int signal) {
  exit_if_memory_ran_out();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

bool can_map(std::size_t bytes) {
  // Writable, or ulimit -d would not count it.
  void* const block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return block != MAP_FAILED && munmap(block, bytes) == 0;
}

void exit_out_of_memory() {
  constexpr std::string_view message =
      "error: out of memory. Make the problem smaller, free some memory, or raise ulimit -v or "
      "-d.\n";
  [[maybe_unused]] const ssize_t n_written = write(STDERR_FILENO, message.data(), message.size());
  std::_Exit(4);
}

void watch_for_lack_of_memory() {
  static const std::terminate_handler usual = std::set_terminate([] {
    exit_if_memory_ran_out();
    usual();
  });
  // The handler needs a stack of its own, since the fault may be that the usual one cannot grow.
  static std::array<char, 1U << 16U> spare;
  const stack_t stack{.ss_sp = spare.data(), .ss_size = spare.size()};
  sigaltstack(&stack, nullptr);
  struct sigaction action {};
  action.sa_handler = on_crash;
  action.sa_flags = SA_ONSTACK;
  for (const int signal : {SIGSEGV, SIGABRT}) sigaction(signal, &action, nullptr);
}

}  // namespace perfora
