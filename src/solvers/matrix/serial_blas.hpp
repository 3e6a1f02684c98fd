#pragma once

#include <cblas.h>

namespace perfora {

// Keeps OpenBLAS to the calling thread while it lives. After each call OpenBLAS's own threads spin
// for a while, on the cores that OpenMP needs next. For this folder's own files only.
class SerialBlas {
 public:
  SerialBlas() { openblas_set_num_threads(1); }
  ~SerialBlas() { openblas_set_num_threads(n_threads_); }
  SerialBlas(const SerialBlas&) = delete;
  SerialBlas& operator=(const SerialBlas&) = delete;

 private:
  int n_threads_ = openblas_get_num_threads();
};

}  // namespace perfora
