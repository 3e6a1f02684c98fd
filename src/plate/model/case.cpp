#include "plate/model/case.hpp"

namespace perfora {

PerField<bool> Case::fields() const {
  if (analysis == AnalysisType::statics)
    return {is_loaded(model, membrane), is_loaded(model, bending)};
  if (analysis == AnalysisType::modal)
    return {modes.fields[membrane] || modes.prestress, modes.fields[bending]};
  return {true, true};
}

}  // namespace perfora
