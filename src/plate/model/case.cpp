#include "plate/model/case.hpp"

#include <algorithm>

namespace perfora {

const AnalysisKind& Case::kind() const {
  return *std::ranges::find(analysis_kinds(), analysis, &AnalysisKind::type);
}

PerField<bool> Case::fields() const {
  if (large_deflection) return {true, true};
  if (kind().reports_stresses)
    return needed_for(model, {is_loaded(model, membrane), is_loaded(model, bending)});
  if (kind().vibrates)
    return needed_for(model, {modes.fields[membrane] || modes.prestress, modes.fields[bending]});
  return {true, true};
}

UnitNames::UnitNames(const Case& study) {
  if (!study.units) return;
  length = study.units->length;
  force = study.units->force;
  stress = study.units->stress;
  mass = study.units->mass;
  area = length + "^2";
  moment = force + ' ' + length;
  line_force = force + '/' + length;
  line_moment = moment + '/' + length;
  frequency = "Hz";
  if (study.kind().vibrates) mode = frequency;
}

}  // namespace perfora
