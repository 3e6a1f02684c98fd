#pragma once

#include "core/options.hpp"

namespace perfora {

class ModeSearch;

// An eigen solver adds modes to the search until none is missing.
using EigensolverEntry = Entry<void(ModeSearch&, const Options&)>;

const std::vector<EigensolverEntry>& eigensolver_catalog();

// The option that every eigen solver has, and "auto" too.
OptionSpec residual_option();

// Throws InputError if the eigen solver of that name cannot take so many unknowns.
void require_eigensolver_fits(std::string_view name, Index n_unknowns);

EigensolverEntry lanczos_entry();
EigensolverEntry subspace_entry();
EigensolverEntry subspace_classic_entry();
EigensolverEntry dense_entry();

}  // namespace perfora
