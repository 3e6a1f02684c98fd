#include "solvers/matrix/huge_pages.hpp"

#include <sys/mman.h>

#include <new>

namespace perfora {

void* allocate_large(std::size_t bytes) {
  constexpr std::size_t cache_line = 64;
  constexpr std::size_t huge_page = 2 << 20;
  const std::size_t unit = bytes < huge_page / 2 ? cache_line : huge_page;
  const std::size_t size = (bytes / unit + 1) * unit;
  void* const memory = std::aligned_alloc(unit, size);
  if (memory == nullptr) throw std::bad_alloc();
  if (unit == huge_page) madvise(memory, size, MADV_HUGEPAGE);  // advice: it may go unheeded
  return memory;
}

}  // namespace perfora
