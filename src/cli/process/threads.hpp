#pragma once

namespace perfora {

// OMP_NUM_THREADS; or else one for each core, as far as the control group's quota goes.
int default_threads();

// Sets the number of threads of both OpenMP and OpenBLAS. Under a cap on the address space it takes
// no more than fit in a quarter of it, and maps their memory at once.
void set_threads(int n_threads);

}  // namespace perfora
