#include "cli/process/signals.hpp"

#include <pthread.h>

#include <array>
#include <csignal>
#include <cstdlib>

namespace perfora {
namespace {

constexpr std::array ending_signals = {SIGHUP, SIGINT, SIGTERM};
// The usual 8 MB would count against ulimit -v. The libraries' thread-local data must fit too.
constexpr std::size_t waiter_stack_bytes = std::size_t{1} << 20U;
constexpr int shell_signal_base = 128;

std::mutex ending;

void mask_ending_signals(int how) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : ending_signals) sigaddset(&signals, number);
  pthread_sigmask(how, &signals, nullptr);
}

void* end_by_next_signal(void* awaited) {
  int number = 0;
  sigwait(static_cast<const sigset_t*>(awaited), &number);
  const auto lock = put_off_ending();
  std::signal(number, SIG_DFL);
  unblock_ending_signals();
  std::raise(number);
  std::_Exit(shell_signal_base + number);  // the first process of a container survives that
}

}  // namespace

void block_ending_signals() { mask_ending_signals(SIG_BLOCK); }
void unblock_ending_signals() { mask_ending_signals(SIG_UNBLOCK); }

void await_ending_signals() {
  static sigset_t awaited;
  sigemptyset(&awaited);
  for (const int number : ending_signals) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler != SIG_IGN) sigaddset(&awaited, number);  // nohup keeps its effect
  }
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, waiter_stack_bytes);
  pthread_t waiter{};
  if (pthread_create(&waiter, &attributes, end_by_next_signal, &awaited) != 0)
    unblock_ending_signals();
  pthread_attr_destroy(&attributes);
}

std::unique_lock<std::mutex> put_off_ending() { return std::unique_lock(ending); }

}  // namespace perfora
