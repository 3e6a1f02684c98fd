// The cap on the address space, and what happens when memory runs out.
#pragma once

#include <cstddef>

namespace perfora {

// Whether the address space has room for a block of that size.
bool can_map(std::size_t bytes);

// Says so and ends the process with status 4, where no exception can be thrown.
[[noreturn]] void exit_out_of_memory();

// From now on, a crash that follows a failed allocation ends that way. No exception can leave a
// parallel region, and some libraries go on with a null pointer.
void watch_for_lack_of_memory();

}  // namespace perfora
