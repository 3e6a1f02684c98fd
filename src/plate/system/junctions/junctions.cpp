#include "plate/system/junctions/junctions.hpp"

#include <numeric>

#include "plate/system/junctions/cut_shapes.hpp"
#include "plate/system/spread.hpp"

namespace perfora {
namespace {

// The tile's names for what a place has of it. All its holes are alike in supports and masses.
Names names_on_tile(const Selection& place, const PatternMesh& pattern) {
  Names names;
  if (!place.labels.empty() && place.labels[pattern.labels[0]]) names.emplace_back("holes");
  if (!place.zones.empty() && place.zones[pattern.zone]) names.emplace_back("plate");
  return names;
}

std::vector<Index> supports_on_tile(const Plate& whole, const PatternMesh& pattern) {
  std::vector<Index> numbers;
  for (Index s = 0; s < count_of(whole.model().supports); ++s) {
    if (!names_on_tile(whole.place_of_support(s), pattern).empty()) numbers.push_back(s);
  }
  return numbers;
}

std::vector<AddedMass> masses_on_tile(const Plate& whole, const PatternMesh& pattern) {
  std::vector<AddedMass> masses;
  for (AddedMass mass : whole.model().masses) {
    if (mass.place.at) continue;
    const Wanted wanted = mass.per_area ? Wanted::areas : Wanted::anything;
    const Selection place = whole.places().select(mass.place, wanted);
    if (!mass.per_area) {
      const double own = place.zones.empty() ? girth_of(pattern.tile) : area_of(pattern.tile.mesh);
      mass.amount *= own / Spread(whole, mass.place, wanted).extent();
    }
    mass.place.on = names_on_tile(place, pattern);
    if (!mass.place.on.empty()) masses.push_back(mass);
  }
  return masses;
}

Model model_of_tile(const Plate& whole, const PatternMesh& pattern,
                    const std::vector<Index>& supports) {
  const Section& section = whole.sections()[pattern.zone];
  Model model;
  model.material = {section.young, section.poisson, section.density, section.expansion};
  model.thickness = section.thickness;
  model.mindlin = section.shear_flexible;
  for (const Index s : supports) {
    Support& own = model.supports.emplace_back(whole.model().supports[s]);
    own.place.on = names_on_tile(whole.place_of_support(s), pattern);
    own.offset = {};  // it becomes a load
  }
  model.masses = masses_on_tile(whole, pattern);
  return model;
}

JunctionKind kind_of_whole_tile(const TileMesh& tile) {
  JunctionKind kind{.sectors = {{{}, every_sector, std::vector<Index>(tile.n_nodes())}},
                    .nodes = tile.mesh.nodes,
                    .n_border = tile.n_border,
                    .area = area_of(tile.mesh)};
  std::iota(kind.sectors[0].own_node.begin(), kind.sectors[0].own_node.end(), 0);
  return kind;
}

JunctionElement element_of_kind(const PatternMesh& pattern, const JunctionKind& kind,
                                const Substructure& body, const std::vector<Columns>& cut_shapes,
                                Field field) {
  JunctionElement element;
  element.on_border = Columns::Zero(Offset{3} * kind.n_border, Offset{3} * kind.n_slots());
  for (const JunctionKind::Cut& cut : kind.cuts) {
    const Columns& shapes = cut_shapes[cut.direction];
    element.on_border.block(Offset{3} * cut.first_node, Offset{3} * count_of(element.places),
                            shapes.rows(), shapes.cols()) = shapes;
    const Point middle = pattern.tiling.middle(cut.direction) -
                         pattern.tiling.corner(kind.sectors[cut.sector].number);
    element.places.insert(element.places.end(), pattern.nodes_a_cut, middle);
  }
  const Index n_kept = 3 * count_of(kind.kept);
  element.on_border.bottomRightCorner(n_kept, n_kept).setIdentity();
  element.places.insert(element.places.end(), kind.nodes.begin() + kind.first_kept(),
                        kind.nodes.begin() + kind.n_border);

  element.shapes = times(body.shapes, element.on_border);
  const Columns product =
      transposed_times(element.on_border, times(body.stiffness, element.on_border));
  element.stiffness = (product + product.transpose()) / 2;
  const Columns at_first_node =
      rigid_motions(field, std::span(kind.nodes).first(1), element.places[0]);
  element.springs = times(transposed_times(element.on_border, body.springs), at_first_node);
  set_rigid_response(element.stiffness, rigid_motions(field, element.places, element.places[0]),
                     element.springs);
  return element;
}

// A⁻¹ − B (Bᵀ A B)⁻¹ Bᵀ. The cut's own shapes are in balance already, with all that the solve knew.
void add_flexibilities(const PatternMesh& pattern, JunctionField& own) {
  std::vector<const PatternCut*> unlike;
  for (const PatternCut& cut : pattern.cuts) {
    if (own.flexibilities.try_emplace(cut.surroundings()).second) unlike.push_back(&cut);
  }
  in_parallel(count_of(unlike), [&](Index k) {
    const Columns a = stiffness_on_cut(*unlike[k], pattern.kinds, own.bodies);
    const Columns& b = own.cut_shapes[unlike[k]->direction];
    own.flexibilities.at(unlike[k]->surroundings()) =
        inverse_of(a) -
        times(times(b, inverse_of(transposed_times(b, times(a, b)))), Columns(b.transpose()));
  });
}

}  // namespace

Junctions::Junctions(const Plate& whole, std::shared_ptr<const PatternMesh> pattern)
    : pattern_(std::move(pattern)),
      support_numbers_(supports_on_tile(whole, *pattern_)),
      model_(model_of_tile(whole, *pattern_, support_numbers_)),
      tile_(pattern_->tile.mesh, model_),
      whole_tile_(kind_of_whole_tile(pattern_->tile)) {
  for (Index k = 0; k < n_kinds(); ++k) {
    for (Index first = 0; first < kind(k).count(); first += pieces_a_batch)
      batches_.push_back({k, first, std::min(pieces_a_batch, kind(k).count() - first)});
  }
}

std::vector<Term> Junctions::terms_of_tile(Field field, Property property) const {
  std::vector<Term> all;
  for (Index c = 0; c < count_of(tile_.mesh().cells); ++c) {
    const ElementCell cell = tile_.element_cell(c);
    all.push_back(term_on_cell(tile_.mesh(), c, field,
                               property == Property::mass ? element_of(field).mass(cell, false)
                                                          : element_of(field).stiffness(cell)));
  }
  const Terms others(tile_, only(field));
  others.for_each(property, [&](const Term& term) { all.push_back(term); });
  return all;
}

const JunctionField& Junctions::in(Field field) const {
  if (fields_[field]) return *fields_[field];
  JunctionField own{supports_of(tile_, field)};
  const std::vector<Term> terms = terms_of_tile(field, Property::stiffness);
  own.springs.assign(terms.begin() + count_of(tile_.mesh().cells), terms.end());
  own.bodies.resize(n_kinds() + 1);
  in_parallel(n_kinds() + 2, [&](Index task) {
    if (task == 0) {
      own.cut_shapes = train_cut_shapes(*pattern_, tile_, terms, field);
    } else {
      own.bodies[task - 1] = Substructure(pattern_->tile, terms, kind(task - 1), field);
    }
  });
  own.elements.resize(n_kinds());
  in_parallel(n_kinds(), [&](Index k) {
    own.elements[k] = element_of_kind(*pattern_, kind(k), own.bodies[k], own.cut_shapes, field);
  });
  add_flexibilities(*pattern_, own);
  return fields_[field].emplace(std::move(own));
}

Columns gather(const JunctionKind& kind, JunctionBatch batch, const Numbering& numbering,
               Field field, In vector) {
  Columns share(3 * kind.n_slots(), batch.count);
  for (Index j = 0; j < batch.count; ++j) {
    Index row = 0;
    for (const Index node : kind.nodes_of(batch.first + j)) {
      for (const double value : numbering.get(vector, {node, field})) share(row++, j) = value;
    }
  }
  return share;
}

void scatter(const JunctionKind& kind, JunctionBatch batch, const Numbering& numbering, Field field,
             const Columns& share, Out vector) {
  for (Index j = 0; j < batch.count; ++j) {
    Index row = 0;
    for (const Index node : kind.nodes_of(batch.first + j)) {
      numbering.add(vector, {node, field}, 1,
                    {share(row, j), share(row + 1, j), share(row + 2, j)});
      row += 3;
    }
  }
}

}  // namespace perfora
