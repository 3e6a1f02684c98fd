// The masses that a plate carries. They move with it, and have no rotary inertia of their own.
#include "plate/elements/parent.hpp"
#include "plate/system/spread.hpp"
#include "plate/system/terms/kinds.hpp"

namespace perfora {
namespace {

class MassTerms final : public TermKind {
 public:
  explicit MassTerms(const Plate& plate) : plate_(plate) {}

  void for_each(const TermQuery& query, const TermVisitor& visit) const override {
    if (!query.is_mass()) return;
    for (const AddedMass& mass : plate_.model().masses) {
      const Spread spread(plate_, mass.place, mass.per_area ? Wanted::areas : Wanted::anything);
      const double density = mass.per_area ? mass.amount : mass.amount / spread.extent();
      spread.for_each_cell([&](Index cell, std::span<const CellSample> samples) {
        for (const Field field : query.numbering.fields())
          visit(term_of(cell, samples, density, field, query.property == Property::lumped_mass));
      });
    }
  }

 private:
  // ∫ ρ Nᵀ N over the samples; lumped, each corner takes its linear share of them.
  Term term_of(Index c, std::span<const CellSample> samples, double density, Field field,
               bool lumped) const {
    const ElementCell cell = plate_.element_cell(c);
    Term term = term_on_cell(plate_.mesh(), c, field, {});
    for (const CellSample& sample : samples) {
      const Interpolation n = element_of(field).inside(cell, sample.at);
      const CornerValues share = shape_functions(cell.n_corners, sample.at);
      for (int i = 0; i < kinematics[field].n_translations; ++i) {
        if (lumped) {
          for (int k = 0; k < cell.n_corners; ++k)
            term.at(3 * k + i, 3 * k + i) += density * sample.weight * share[k];
        } else {
          term.add_square(density * sample.weight, n[i]);
        }
      }
    }
    return term;
  }

  const Plate& plate_;
};

}  // namespace

std::unique_ptr<TermKind> mass_terms(const Plate& plate) {
  return std::make_unique<MassTerms>(plate);
}

}  // namespace perfora
