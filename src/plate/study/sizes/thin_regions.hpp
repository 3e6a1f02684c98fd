#pragma once

#include "plate/study/sizes/formula_sizes.hpp"

namespace perfora {

// A region far thinner than the plate bends across its own width, as a plate of its own, however
// narrow it is. These sizes give it enough elements across, where `far_size` would not.
std::vector<LocalSize> sizes_in_thin_regions(const Model& model, double far_size);

}  // namespace perfora
