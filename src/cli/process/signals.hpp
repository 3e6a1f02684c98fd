// The signals that ask the process to end: SIGHUP, SIGINT and SIGTERM. METIS takes SIGTERM for an
// error of its own while it runs, whoever calls it. So no working thread ever receives them: all
// block them, and one more thread waits for them.
#pragma once

#include <mutex>

namespace perfora {

// Threads inherit this, so it must come before any library starts one.
void block_ending_signals();
void unblock_ending_signals();

// Starts the thread that ends the process by the first such signal.
void await_ending_signals();

// The process does not end by one of them while the lock is held.
std::unique_lock<std::mutex> put_off_ending();

}  // namespace perfora
