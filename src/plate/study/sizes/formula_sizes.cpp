// Each formula is sampled on a fine lattice in every cell, or on every edge, that it loads. A
// second difference b over a step d says that a straight line of length h misses it by b h²/8d²,
// which gives the h that keeps this within a tolerance. Where b is too large for that to hold, the
// step is halved toward the worst place. If that does not help, the formula jumps.
#include "plate/study/sizes/formula_sizes.hpp"

#include <Eigen/Cholesky>
#include <set>

#include "plate/system/plate.hpp"
#include "shape/mesh/place_words.hpp"

namespace perfora {
namespace {

constexpr double samples_a_span = 1000;  // a narrower feature may go unseen
constexpr int most_halvings = 8;

// Shares of a formula's size by which the mesh may miss it. An error in a temperature is one in the
// stress at that very point, while the errors in a load even out.
constexpr double heat_tolerance = 0.001;
constexpr double load_tolerance = 0.005;

// A load's jump is integrated well on any mesh, so it is enough that no cell on it carries more
// than these shares of the whole. No mesh follows a jump in temperature, so that gets a fixed size.
constexpr double area_jump_share = 0.002;
constexpr double edge_jump_share = 0.01;
constexpr double heat_jump_size = 1.0 / 300;  // of the span

// A cell is refined, or warned of, when it is so many times the size that is needed.
constexpr double worth_refining = 1.5;
constexpr double worth_warning = 2.5;

constexpr std::size_t most_sizes = 50'000;  // each of which brings a few nodes

// A cell, or an edge, with n steps each way. A triangle has its last corner twice.
struct SampleLattice {
  std::array<Point, 4> corner;
  int n = 2;
  int n_rows = 1;
  double extent = 0;  // its area, or length
};

class FormulaSurvey {
 public:
  FormulaSurvey(const Magnitude& formula, const std::vector<SampleLattice>& lattices, bool is_heat,
                double span)
      : formula_(formula), lattices_(lattices), is_heat_(is_heat), span_(span) {
    for_each_sample([&](Point p, double weight) {
      values_.push_back(value_at(p));
      if (std::isnan(values_.back())) return;
      total_ += weight * std::abs(values_.back());
      scale_ = std::max(scale_, std::abs(values_.back()));
    });
    constexpr double rounding = 1e-6;  // well above that in a second difference
    if (is_heat) scale_ = std::max(departure_from_plane(), rounding * scale_);
  }

  struct Need {
    LocalSize wanted;
    double shortfall = 0;  // the size of the cell there, over that
    bool jumps = false;
  };

  void for_each_need(double least_shortfall, const std::function<void(const Need&)>& visit) const {
    const double* own = values_.data();
    for (const SampleLattice& lattice : lattices_) {
      const int width = lattice.n + 1;
      const auto examine = [&](int i, int j, int di, int dj) {
        const int k = j * width + i;
        const int stride = dj * width + di;
        const double bend = std::abs(own[k - stride] - 2 * own[k] + own[k + stride]);
        if (!(lattice.n > least_shortfall * steps_allowed(bend))) return;
        const Point middle = point_of(lattice, i, j);
        const Point step = point_of(lattice, i + di, j + dj) - middle;
        if (step == Point{}) return;
        Need need = closer_look(middle, step, bend, lattice.n_rows == 1);
        need.shortfall = lattice.n * norm(step) / need.wanted.size;
        if (need.shortfall > least_shortfall || (need.jumps && is_heat_)) visit(need);
      };
      for (int j = 0; j < lattice.n_rows; ++j) {
        for (int i = 0; i < width; ++i) {
          if (i > 0 && i < lattice.n) examine(i, j, 1, 0);
          if (j > 0 && j < lattice.n) examine(i, j, 0, 1);
        }
      }
      own += std::ptrdiff_t{width} * lattice.n_rows;
    }
  }

 private:
  // A temperature is taken at the nodes. A load is taken inside the cells, and may jump between
  // them.
  Point point_of(const SampleLattice& lattice, int i, int j) const {
    const double inset = is_heat_ ? 0 : 1e-6;
    const double s = inset + (1 - 2 * inset) * i / lattice.n;
    const double t = inset + (1 - 2 * inset) * j / lattice.n;
    return between(between(lattice.corner[0], lattice.corner[1], s),
                   between(lattice.corner[3], lattice.corner[2], s), t);
  }

  template <class Visit>
  void for_each_sample(const Visit& visit) const {
    for (const SampleLattice& lattice : lattices_) {
      const double weight = lattice.extent / ((lattice.n + 1) * lattice.n_rows);
      for (int j = 0; j < lattice.n_rows; ++j) {
        for (int i = 0; i <= lattice.n; ++i) visit(point_of(lattice, i, j), weight);
      }
    }
  }

  // A formula need have no value on a chord inside a hole. Where it does need one, the run says so.
  double value_at(Point p) const {
    try {
      return formula_(p);
    } catch (const InputError&) {
      return NAN;
    }
  }

  // Only this part of a temperature stresses a free plate.
  double departure_from_plane() const {
    const auto terms = [&](Point p) {
      const Point offset = (p - lattices_[0].corner[0]) / span_;
      return Triple{1, offset.x, offset.y};
    };
    std::array<double, 9> normal{};
    Triple moments{};
    std::size_t k = 0;
    for_each_sample([&](Point p, double weight) {
      const double value = values_[k++];
      if (std::isnan(value)) return;
      const Triple own = terms(p);
      for (int i = 0; i < 9; ++i) normal[i] += weight * own[i / 3] * own[i % 3];
      add_scaled(moments, weight * value, own);
    });
    const Eigen::Vector3d fit =
        Eigen::Matrix3d(normal.data()).ldlt().solve(Eigen::Vector3d(moments.data()));
    const Triple plane = {fit[0], fit[1], fit[2]};
    double least = 0;
    double most = 0;
    k = 0;
    for_each_sample([&](Point p, double) {
      const double departure = values_[k++] - dot(plane, terms(p));
      least = std::fmin(least, departure);
      most = std::fmax(most, departure);
    });
    return most - least;
  }

  // The size that a second difference allows, in its own steps.
  double steps_allowed(double bend) const {
    return std::sqrt(8 * (is_heat_ ? heat_tolerance : load_tolerance) * scale_ / bend);
  }

  Need closer_look(Point middle, Point step, double bend, bool on_edge) const {
    for (int halving = 0; steps_allowed(bend) < 1; ++halving) {
      if (halving == most_halvings) return {{middle, jump_size(bend, on_edge)}, 0, true};
      step = step / 2;
      std::array<double, 5> values{};
      for (int k = 0; k < 5; ++k) values[k] = value_at(middle + (k - 2) * step);
      int worst = 2;
      bend = 0;
      for (int k = 1; k < 4; ++k) {
        const double own = std::abs(values[k - 1] - 2 * values[k] + values[k + 1]);
        if (!(own > bend)) continue;
        bend = own;
        worst = k;
      }
      middle += (worst - 2) * step;
    }
    return {{middle, steps_allowed(bend) * norm(step)}};
  }

  double jump_size(double jump, bool on_edge) const {
    if (is_heat_) return heat_jump_size * span_;
    return on_edge ? edge_jump_share * total_ / jump : std::sqrt(area_jump_share * total_ / jump);
  }

  const Magnitude& formula_;
  const std::vector<SampleLattice>& lattices_;
  bool is_heat_;
  double span_;
  std::vector<double> values_;
  double total_ = 0;  // the integral of its size
  double scale_ = 0;
};

std::vector<SampleLattice> lattices_of(const Load& load, const Places& places, const Mesh& mesh,
                                       double span) {
  const auto steps_along = [&](double length) {
    return static_cast<int>(
        std::clamp(std::ceil(samples_a_span * length / span), 2.0, samples_a_span));
  };
  std::vector<SampleLattice> lattices;
  std::vector<bool> zones(mesh.parts.zones.size(), true);
  if (!load.place.on.empty()) {
    const Selection place = places.select(load.place, wanted_by(load));
    for (const Index e : place.edges) {
      const Point from = mesh.nodes[mesh.edges[e].from];
      const Point to = mesh.nodes[mesh.edges[e].to];
      const double length = distance(from, to);
      lattices.push_back({{from, to, to, from}, steps_along(length), 1, length});
    }
    if (place.zones.empty()) return lattices;
    zones = place.zones;
  }
  for (const Cell& cell : mesh.cells) {
    if (!zones[cell.zone]) continue;
    SampleLattice lattice{.extent = area_of(mesh.nodes, cell)};
    for (int k = 0; k < 4; ++k)
      lattice.corner[k] = mesh.nodes[cell.node[std::min(k, cell.size() - 1)]];
    lattice.n = steps_along(std::sqrt(lattice.extent));
    lattice.n_rows = lattice.n + 1;
    lattices.push_back(lattice);
  }
  return lattices;
}

// The loads with formulas that the analysis uses, each once.
std::vector<const Load*> formula_loads_of(const Case& study) {
  const bool prestresses = study.kind().buckles || study.modes.prestress;
  std::vector<const Load*> loads;
  std::set<std::string> keys;
  for (Index k = 0; k < count_of(study.model.load_cases); ++k) {
    if (!study.kind().reports_stresses && !(prestresses && k == study.modes.load_case)) continue;
    for (const Load& load : study.model.load_cases[k].loads) {
      if (has_formula(load) && !load.is<PointForce>() && keys.insert(load.place.key).second)
        loads.push_back(&load);
    }
  }
  return loads;
}

// Keeps the least in each square that is about as wide as two of its sizes.
std::vector<LocalSize> thinned(const std::vector<LocalSize>& sizes) {
  std::map<std::array<double, 3>, LocalSize> by_square;
  for (const LocalSize& local : sizes) {
    const double width = std::exp2(std::ceil(std::log2(local.size)));
    const std::array square = {width, std::floor(local.at.x / width),
                               std::floor(local.at.y / width)};
    LocalSize& kept = by_square.try_emplace(square, local).first->second;
    if (local.size < kept.size) kept = local;
  }
  std::vector<LocalSize> kept;
  kept.reserve(by_square.size());
  for (const auto& square : by_square) kept.push_back(square.second);
  return kept;
}

void add_needs(FormulaNeeds& needs, const FormulaSurvey& survey, const Load& load, double fineness,
               const PlaceWords& places) {
  FormulaSurvey::Need worst;
  std::optional<Point> heat_jump;
  survey.for_each_need(worth_refining / fineness, [&](const FormulaSurvey::Need& need) {
    if (need.shortfall > worth_refining / fineness)
      needs.sizes.push_back({need.wanted.at, need.wanted.size / fineness});
    if (need.shortfall > worst.shortfall) worst = need;
    if (need.jumps && load.is<Temperature>()) heat_jump = need.wanted.at;
  });
  const bool is_too_coarse = worst.shortfall * std::min(fineness, 1.0) > worth_warning;
  needs.is_too_coarse = needs.is_too_coarse || is_too_coarse;
  if (heat_jump) {
    needs.warnings.push_back(
        {"formula-unresolved",
         fmt::format("{}: the temperature jumps at {}, and the mesh smears that over an element. "
                     "Draw a region there, and heat it with \"on\".",
                     load.place.key, places(*heat_jump))});
  } else if (is_too_coarse) {
    needs.warnings.push_back(
        {"formula-unresolved",
         fmt::format(
             "{}: near {} the formula varies too quickly for the mesh, so the results may be "
             "far off. It needs elements of {:.2g} there, and has {:.2g}.",
             load.place.key, places(worst.wanted.at), worst.wanted.size,
             worst.shortfall * worst.wanted.size)});
  }
}

}  // namespace

FormulaNeeds needs_of_formulas(const Case& study, const Mesh& mesh, double fineness) {
  FormulaNeeds needs;
  const std::vector<const Load*> loads = formula_loads_of(study);
  if (loads.empty()) return needs;
  const Places places(mesh, study.model.regions);
  const PlaceWords place_words(mesh);
  const double span = std::sqrt(area_of(mesh));
  for (const Load* load : loads) {
    const std::vector<SampleLattice> lattices = lattices_of(*load, places, mesh, span);
    const PerField<std::vector<Magnitude>> magnitudes = magnitudes_of(*load);
    for (const Field field : both_fields) {
      if (lattices.empty() || (field == bending && !study.kind().reports_stresses)) continue;
      for (const Magnitude& magnitude : magnitudes[field]) {
        if (!magnitude.formula) continue;
        add_needs(needs, FormulaSurvey(magnitude, lattices, load->is<Temperature>(), span), *load,
                  fineness, place_words);
      }
    }
  }
  needs.sizes = thinned(needs.sizes);
  while (needs.sizes.size() > most_sizes) {
    for (LocalSize& local : needs.sizes) local.size *= 2;
    needs.sizes = thinned(needs.sizes);
  }
  return needs;
}

}  // namespace perfora
