#pragma once

#include "core/options.hpp"

namespace perfora {

class ModeSearch;

// An eigen solver adds modes to the search until none is missing.
using EigensolverEntry = Entry<void(ModeSearch&, const Options&)>;

const std::vector<EigensolverEntry>& eigensolver_catalog();

// The option that every eigen solver has, and "auto" too.
OptionSpec residual_option();

constexpr Index most_dense_unknowns = 5000;

EigensolverEntry lanczos_entry();
EigensolverEntry subspace_entry();
EigensolverEntry subspace_classic_entry();
EigensolverEntry dense_entry();

}  // namespace perfora
