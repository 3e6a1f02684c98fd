#pragma once

#include <algorithm>
#include <span>

namespace perfora {

// Of items sorted by `key_of`, those with that key. clang 14 cannot compile ranges::equal_range.
template <class Items, class Key, class KeyOf>
auto with_key(Items& items, const Key& key, KeyOf key_of) {
  return std::span(std::ranges::lower_bound(items, key, {}, key_of),
                   std::ranges::upper_bound(items, key, {}, key_of));
}

}  // namespace perfora
