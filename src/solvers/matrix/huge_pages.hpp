// Memory for large arrays. The first touch of each 4 KB page costs more than most work done on it;
// pages of 2 MB make that ten times cheaper.
#pragma once

#include <cstddef>
#include <vector>

namespace perfora {

// Starts on a cache line. Throws std::bad_alloc.
void* allocate_large(std::size_t bytes);
void free_large(void* memory, std::size_t bytes);

// Gives the whole pages of such an array's stretch back to the system. Its values are lost.
void discard_pages(void* first, std::size_t bytes);

// Gives back what smaller arrays have freed, which malloc would keep for each thread.
void release_freed_memory();

// The names of the members are the standard library's.
template <class T>
struct LargeAllocator {
  using value_type = T;

  LargeAllocator() = default;
  template <class Other>
  explicit LargeAllocator(const LargeAllocator<Other>& /*stateless*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_large(count * sizeof(T))); }
  void deallocate(T* items, std::size_t count) { free_large(items, count * sizeof(T)); }
  void construct(T* item) { new (item) T; }
  bool operator==(const LargeAllocator&) const = default;
};

// Unlike in a plain vector, numbers that are given no value are left unset.
template <class T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

}  // namespace perfora
