// Supports with a diameter. A spring is spread evenly over the disc, as an elastic foundation. A
// rigid support holds just the disc's mean motion, by a spring on that mean so stiff that it gives
// way by less than a millionth of what the plate does.
#include "plate/elements/parent.hpp"
#include "plate/system/spread.hpp"
#include "plate/system/terms/kinds.hpp"

namespace perfora {
namespace {

// Over the stiffness with which the disc's cells resist, were the rest of the plate held.
constexpr double holding_stiffness = 1e4;
// The spring on the mean joins each node of the disc to every other.
constexpr Index most_disc_nodes = 2500;

struct Disc {
  Index support = 0;
  Spread spread;
  EvenShare share;
  std::map<Index, int> number_of;  // each of its cells' nodes
};

class DiscTerms final : public TermKind {
 public:
  explicit DiscTerms(const Plate& plate) : plate_(plate), mesh_(plate.mesh()) {
    for (Index s = 0; s < count_of(plate.model().supports); ++s) {
      if (plate.model().supports[s].place.diameter) add_disc(s);
    }
  }

  void for_each(const TermQuery& query, const TermVisitor& visit) const override {
    if (query.property != Property::stiffness) return;
    for (const Disc& disc : discs_) {
      const Support& support = plate_.model().supports[disc.support];
      for (const Component c : {u, v, rz, w, rx, ry}) {
        if (!query.numbering.has(field_of(c))) continue;
        if (support.spring[c]) visit_spring(disc, c, *support.spring[c], visit);
        if (support.fix[c]) visit(holding(disc, c));
      }
    }
  }

  std::vector<std::vector<Slot>> links() const override {
    std::vector<std::vector<Slot>> groups;
    for (const Disc& disc : discs_) {
      const ByComponent& fix = plate_.model().supports[disc.support].fix;
      if (fix[u] || fix[v] || fix[rz]) groups.push_back(slots_on(disc, membrane));
      if (fix[w] || fix[rx] || fix[ry]) groups.push_back(slots_on(disc, bending));
    }
    return groups;
  }

 private:
  void add_disc(Index s) {
    const Support& support = plate_.model().supports[s];
    const Spread spread(plate_, support.place, Wanted::anything);
    Disc disc{s, spread, EvenShare(spread.weighted_points())};
    spread.for_each_cell([&](Index c, std::span<const CellSample>) {
      for (const Index node : mesh_.cells[c])
        disc.number_of.try_emplace(node, count_of(disc.number_of));
    });
    if (support.fix != ByComponent{} && count_of(disc.number_of) > most_disc_nodes) {
      throw MachineError(
          "{}: the disc covers {} nodes, and a rigid support can constrain the mean of {} at most. "
          "Make the mesh coarser there, or use a stiff spring.",
          support.place.key, with_commas(count_of(disc.number_of)), with_commas(most_disc_nodes));
    }
    discs_.push_back(std::move(disc));
  }

  static std::vector<Slot> slots_on(const Disc& disc, Field field) {
    std::vector<Slot> slots(disc.number_of.size());
    for (const auto& [node, number] : disc.number_of) slots[number] = {node, field};
    return slots;
  }

  // The ground moves as a rigid body.
  void tie_to_ground(Term& term, const Disc& disc, Component c) const {
    term.support = disc.support;
    term.component = c;
    for (const Slot slot : term.slots) {
      const Point offset = mesh_.nodes[slot.node] - disc.share.center();
      std::ranges::copy(rigid_motion(slot.field, direction_of(c), offset),
                        std::back_inserter(term.ground));
    }
  }

  void visit_spring(const Disc& disc, Component c, double total, const TermVisitor& visit) const {
    const Field field = field_of(c);
    disc.spread.for_each_cell([&](Index cell, std::span<const CellSample> samples) {
      const ElementCell element = plate_.element_cell(cell);
      Term term = term_on_cell(mesh_, cell, field, {});
      for (const CellSample& sample : samples) {
        term.add_square(total * sample.weight / disc.spread.extent(),
                        element_of(field).inside(element, sample.at)[c % 3]);
      }
      tie_to_ground(term, disc, c);
      visit(term);
    });
  }

  // The mean is the work of a unit force, or moment, that is spread over the disc.
  Term holding(const Disc& disc, Component c) const {
    const Field field = field_of(c);
    std::vector<double> mean(3 * disc.number_of.size());
    std::vector<double> diagonal(mean.size());
    const Triple force = translation_of(field, direction_of(c));
    const Triple moment = rotation_of(field, direction_of(c));
    disc.spread.for_each_cell([&](Index cell, std::span<const CellSample> samples) {
      const ElementCell element = plate_.element_cell(cell);
      const ElementMatrix k = element_of(field).stiffness(element);
      ElementVector work{};
      for (const CellSample& sample : samples) {
        const Triple push = disc.share.at(shape_at(element, sample.at).point, force, moment);
        const ElementVector own =
            load_at(element_of(field), element, sample.at, on_unknowns(field, push));
        for (int i = 0; i < 12; ++i) work[i] += sample.weight * own[i];
      }
      for (int i = 0; i < 3 * element.n_corners; ++i) {
        const int at = 3 * disc.number_of.at(mesh_.cells[cell].node[i / 3]) + i % 3;
        mean[at] += work[i];
        diagonal[at] += k[i][i];
      }
    });
    double flexibility = 0;
    for (std::size_t i = 0; i < mean.size(); ++i) flexibility += mean[i] * mean[i] / diagonal[i];
    Term term(slots_on(disc, field), holding_stiffness / flexibility, std::move(mean));
    tie_to_ground(term, disc, c);
    return term;
  }

  const Plate& plate_;
  const Mesh& mesh_;
  std::vector<Disc> discs_;
};

}  // namespace

std::unique_ptr<TermKind> disc_terms(const Plate& plate) {
  return std::make_unique<DiscTerms>(plate);
}

}  // namespace perfora
