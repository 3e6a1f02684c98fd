#include <omp.h>

#include "plate/system/junctions/in_plane/junction_prestress.hpp"
#include "plate/system/terms/assembly.hpp"
#include "plate/system/terms/kinds.hpp"

namespace perfora {
namespace {

// The metal between the holes of the condensed patterns.
class JunctionTerms final : public TermKind {
 public:
  JunctionTerms(const Plate& plate, Fields fields) : plate_(plate), fields_(fields) {}

  // None is given singly. Their weight is among the tiles' loads, and their springs have functions
  // of their own.
  void for_each(const TermQuery& /*query*/, const TermVisitor& /*visit*/) const override {}

  std::vector<std::vector<Slot>> links() const override {
    std::vector<std::vector<Slot>> groups;
    for (const Field field : both_fields) {
      if (fields_[field]) add_links(field, groups);
    }
    return groups;
  }

  void add_to(BlockMatrix& sum, const TermQuery& query) const override {
    if (query.property == Property::geometric_stiffness) {
      if (query.numbering.has(bending)) add_geometric(sum, query.numbering, *query.prestress);
      return;
    }
    for (const auto& junctions : plate_.junctions()) {
      for (const Field field : query.numbering.fields()) {
        const std::vector<Columns> matrices = matrices_of(*junctions, field, query.property);
#pragma omp parallel
        for (Index k = 0; k < junctions->n_kinds(); ++k) {
          for (Index j = 0; j < junctions->kind(k).count(); ++j)
            add_own_rows(sum, query.numbering, field, junctions->kind(k).nodes_of(j), matrices[k]);
        }
      }
    }
  }

  void add_forces(const Mesh& /*mesh*/, const Numbering& numbering, In moved,
                  Out forces) const override {
    for (const auto& junctions : plate_.junctions()) {
      for (const Field field : numbering.fields()) {
        const std::vector<JunctionElement>& elements = junctions->in(field).elements;
        const auto forces_in = [&](JunctionBatch batch) -> Columns {
          const JunctionElement& element = elements[batch.kind];
          const Columns all = gather(junctions->kind(batch.kind), batch, numbering, field, moved);
          const Columns rigid =
              times(rigid_motions(field, element.places, element.places[0]), all.topRows(3));
          return times(element.stiffness, all - rigid) + times(element.springs, all.topRows(3));
        };
        for_each_batch(*junctions, forces_in, [&](JunctionBatch batch, const Columns& own) {
          scatter(junctions->kind(batch.kind), batch, numbering, field, own, forces);
        });
      }
    }
  }

 private:
  void add_links(Field field, std::vector<std::vector<Slot>>& groups) const {
    for (const auto& pattern : plate_.mesh().patterns) {
      for (const JunctionKind& kind : pattern->kinds) {
        for (Index j = 0; j < kind.count(); ++j) {
          std::vector<Slot>& group = groups.emplace_back();
          group.reserve(kind.n_slots());
          for (const Index node : kind.nodes_of(j)) group.push_back({node, field});
        }
      }
    }
  }

  static std::vector<Columns> matrices_of(const Junctions& junctions, Field field,
                                          Property property) {
    if (property == Property::lumped_mass) throw std::logic_error("a junction has no lumped mass");
    const std::vector<JunctionElement>& elements = junctions.in(field).elements;
    std::vector<Columns> matrices(elements.size());
    if (property == Property::stiffness) {
      std::ranges::transform(elements, matrices.begin(), &JunctionElement::stiffness);
      return matrices;
    }
    const std::vector<Term> masses = junctions.terms_of_tile(field, Property::mass);
    in_parallel(junctions.n_kinds(), [&](Index k) {
      const Sparse fine = sum_of_terms(junctions.pattern().tile, masses, junctions.kind(k));
      matrices[k] = transposed_times(elements[k].shapes, times(fine, elements[k].shapes));
    });
    return matrices;
  }

  // Within a parallel region, each thread adds the rows of its own nodes.
  static void add_own_rows(BlockMatrix& sum, const Numbering& numbering, Field field,
                           std::span<const Index> nodes, const Columns& matrix) {
    constexpr Index nodes_a_turn = 64;
    for (Index a = 0; a < count_of(nodes); ++a) {
      if (nodes[a] / nodes_a_turn % omp_get_num_threads() != omp_get_thread_num()) continue;
      for (Index b = 0; b < count_of(nodes); ++b) {
        add_block(sum, numbering.block({nodes[a], field}), numbering.block({nodes[b], field}),
                  [&](int i, int j) { return matrix(3 * a + i, 3 * b + j); });
      }
    }
  }

  // Mean forces alone stiffen only the junction's tilt g: dᵀ Kg d = area · gᵀ N g.
  static std::vector<Columns> on_tilts(const Columns& tilt_rows, double area,
                                       std::span<const Triple> forces) {
    std::vector<Columns> all;
    for (const auto [xx, yy, xy] : forces) {
      Columns tensor(2, 2);
      tensor << xx, xy, xy, yy;
      all.push_back(transposed_times(tilt_rows, times(area * tensor, tilt_rows)));
    }
    return all;
  }

  void add_geometric(BlockMatrix& sum, const Numbering& numbering,
                     const Prestress& prestress) const {
    if (prestress.in_cells.empty()) return;
    std::span<const Triple> means =
        std::span(prestress.in_cells).subspan(plate_.mesh().cells.size());
    for (std::size_t p = 0; p < plate_.junctions().size(); ++p) {
      const Junctions& junctions = *plate_.junctions()[p];
      std::vector<std::span<const Triple>> by_kind;
      std::vector<Columns> tilt_rows(junctions.n_kinds());
      for (Index k = 0; k < junctions.n_kinds(); ++k) {
        by_kind.push_back(means.first(junctions.kind(k).count()));
        means = means.subspan(junctions.kind(k).count());
        if (!prestress.in_junctions.empty()) continue;
        tilt_rows[k] = CellMeans(junctions, k).tilts_of(junctions.in(bending).elements[k].shapes);
      }
      const auto make = [&](JunctionBatch batch) {
        if (!prestress.in_junctions.empty())
          return prestress.in_junctions[p]->geometric_stiffnesses(batch);
        return on_tilts(tilt_rows[batch.kind], junctions.kind(batch.kind).area,
                        by_kind[batch.kind].subspan(batch.first, batch.count));
      };
      for_each_batch(
          junctions, make, [&](JunctionBatch batch, const std::vector<Columns>& matrices) {
            for (Index j = 0; j < batch.count; ++j)
              add_own_rows(sum, numbering, bending,
                           junctions.kind(batch.kind).nodes_of(batch.first + j), matrices[j]);
          });
    }
  }

  const Plate& plate_;
  Fields fields_;
};

}  // namespace

std::unique_ptr<TermKind> junction_terms(const Plate& plate, Fields fields) {
  return std::make_unique<JunctionTerms>(plate, fields);
}

}  // namespace perfora
