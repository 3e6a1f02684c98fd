#pragma once

namespace perfora {

// Sets the number of threads of both OpenMP and OpenBLAS.
void set_threads(int n_threads);

}  // namespace perfora
