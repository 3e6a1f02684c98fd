// Where edges, supports, loads or sections meet, the stress may be infinite. Every such joint is
// suspect, unless theory shows it regular.
#pragma once

#include "plate/stress/state.hpp"
#include "plate/system/loads/loading.hpp"
#include "plate/system/supports/supports.hpp"

namespace perfora {

struct Joint {
  // What theory knows of the stress there. A point is singular only if it carries a force.
  enum class Kind { suspect, singular, reentrant, point };

  Index node = 0;
  std::string_view cause;  // "a sharp corner"
  Kind kind = Kind::suspect;
  double reach = 0;  // within which it sets a hole's peak, however small the cells are
};

// The corner where an outer edge ends.
Corner corner_after(const Plate& plate, Field field, Index edge);

// A node may come more than once.
std::vector<Joint> suspect_joints(const Plate& plate, const Sites& sites, Field field,
                                  const FieldSupports& supports, const Loading& loading);

}  // namespace perfora
