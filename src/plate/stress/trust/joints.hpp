// Where edges, supports, loads or sections meet, the stress may be infinite. Every such joint is
// suspect, unless theory shows it regular.
#pragma once

#include "plate/stress/state.hpp"
#include "plate/system/loads/loading.hpp"
#include "plate/system/supports/supports.hpp"

namespace perfora {

struct Joint {
  Index node = 0;
  std::string_view cause;  // "a sharp corner"
  bool is_point = false;   // of a load or a support
  bool is_reentrant = false;
};

// The corner where an outer edge ends.
Corner corner_after(const Plate& plate, Field field, Index edge);

// A node may come more than once.
std::vector<Joint> suspect_joints(const Plate& plate, const Sites& sites, Field field,
                                  const FieldSupports& supports, const Loading& loading);

}  // namespace perfora
