#include "solvers/matrix/huge_pages.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <new>

namespace perfora {
namespace {

constexpr std::size_t cache_line = 64;
constexpr std::size_t huge_page = 2 << 20;

// A larger array is mapped by itself, since malloc would keep its memory once it is freed.
constexpr std::size_t least_mapped = huge_page / 2;

std::size_t rounded_up(std::size_t bytes, std::size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

std::size_t way_to_next(std::size_t page, const void* place) {
  const auto address = reinterpret_cast<std::uintptr_t>(place);
  return rounded_up(address, page) - address;
}

}  // namespace

void* allocate_large(std::size_t bytes) {
  if (bytes < least_mapped) {
    void* const memory = std::aligned_alloc(cache_line, rounded_up(bytes + 1, cache_line));
    if (memory == nullptr) throw std::bad_alloc();
    return memory;
  }
  const std::size_t size = rounded_up(bytes, huge_page);
  void* const mapped =
      mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const std::size_t before = way_to_next(huge_page, mapped);
  char* const memory = static_cast<char*>(mapped) + before;
  if (before > 0) munmap(mapped, before);
  munmap(memory + size, huge_page - before);
  // A last page that is mostly empty is left to small ones. This is advice: it may go unheeded.
  madvise(memory, (bytes + least_mapped) / huge_page * huge_page, MADV_HUGEPAGE);
  return memory;
}

void free_large(void* memory, std::size_t bytes) {
  if (bytes < least_mapped) return std::free(memory);
  munmap(memory, rounded_up(bytes, huge_page));
}

void discard_pages(void* first, std::size_t bytes) {
  if (bytes < least_mapped) return;  // so little is not worth touching afresh
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t before = way_to_next(page, first);
  madvise(static_cast<char*>(first) + before, (bytes - before) / page * page, MADV_DONTNEED);
}

void release_freed_memory() { malloc_trim(0); }

}  // namespace perfora
