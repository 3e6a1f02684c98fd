#include "io/report/run_page/model_drawing.hpp"

#include "io/report/html/labels.hpp"
#include "io/report/run_page/frame.hpp"
#include "io/report/run_page/symbols.hpp"
#include "io/report/run_page/thinning/hole_outlines.hpp"
#include "io/report/run_tables.hpp"
#include "plate/system/places.hpp"
#include "shape/mesh/boundary.hpp"

namespace perfora {
namespace {

constexpr Index most_holes = 2500;
constexpr std::size_t most_items = 60;  // of each kind: supports, loads, probes and so on
constexpr std::size_t most_mark_bytes = 300'000;

// The sides between cells of different zones.
std::string region_borders(const Mesh& mesh, const Frame& frame) {
  if (mesh.parts.zones.size() < 2) return "";
  const CellsAtNodes cells_at(count_of(mesh.nodes), mesh.cells);
  std::vector<Index> lowest_zone(mesh.nodes.size(), count_of(mesh.parts.zones));
  for (const Cell& cell : mesh.cells) {
    for (const Index node : cell) lowest_zone[node] = std::min(lowest_zone[node], cell.zone);
  }
  std::string path;
  for (const Cell& cell : mesh.cells) {
    for (int c = 0; c < cell.size(); ++c) {
      const Index from = cell.node[c];
      if (lowest_zone[from] == cell.zone) continue;
      const Index other = cells_at.side(cell.after(c), from).cell;
      if (other < 0 || mesh.cells[other].zone >= cell.zone) continue;
      path += strokes({}, {1, 0},
                      {frame.pixel(mesh.nodes[from]), frame.pixel(mesh.nodes[cell.after(c)])});
    }
  }
  return path.size() < most_mark_bytes ? path : "";
}

// The cells whose centres lie in one square of the picture.
struct Patch {
  std::vector<Point> centres;
  std::vector<double> areas;
  double area = 0;

  // The centroid; or, if that is in a hole, the largest cell, which is the farthest from the holes.
  Point middle() const {
    Point centroid;
    for (std::size_t k = 0; k < areas.size(); ++k) centroid += areas[k] / area * centres[k];
    for (std::size_t k = 0; k < areas.size(); ++k) {
      if (distance(centres[k], centroid) < std::sqrt(areas[k])) return centroid;
    }
    return centres[std::ranges::max_element(areas) - areas.begin()];
  }
};

// A point of those zones in each square of a grid; the fullest squares first.
std::vector<Point> middles_of(const Mesh& mesh, const Frame& frame,
                              const std::vector<bool>& zones) {
  constexpr int side = 80;
  const int n_across = frame.width() / side + 1;
  std::vector<Patch> patches(n_across * (frame.height() / side + 1));
  const std::size_t stride = 1 + mesh.cells.size() / 100'000;
  for (std::size_t c = 0; c < mesh.cells.size() && !zones.empty(); c += stride) {
    if (!zones[mesh.cells[c].zone]) continue;
    const Point centre = center_of(mesh.nodes, mesh.cells[c]);
    const Point at = frame.pixel(centre) / side;
    Patch& patch = patches.at(static_cast<int>(at.y) * n_across + static_cast<int>(at.x));
    patch.centres.push_back(centre);
    patch.area += patch.areas.emplace_back(area_of(mesh.nodes, mesh.cells[c]));
  }
  std::ranges::sort(patches, std::greater(), &Patch::area);
  std::vector<Point> middles;
  for (const Patch& patch : patches) {
    if (patch.area > 0.2 * patches[0].area) middles.push_back(patch.middle());
  }
  return middles;
}

class Draughtsman {
 public:
  Draughtsman(const Case& study, const Mesh& mesh)
      : study_(study),
        mesh_(mesh),
        box_(box_around(mesh.nodes)),
        frame_(box_, 900, 580, 72),
        boundary_(mesh),
        hole_stride_(1 + count_of(mesh.parts.openings) / most_holes) {}

  Drawing draw(Naming naming) {
    const Model& model = study_.model;
    const std::vector<Named<const Load*>> loads = distinct_loads(study_);
    for (std::size_t k = 0; has_room(k, model.stiffeners.size()); ++k)
      add_stiffener(model.stiffeners[k], k + 1);
    for (std::size_t k = 0; has_room(k, model.supports.size()); ++k)
      add_support(model.supports[k], k + 1);
    for (std::size_t k = 0; has_room(k, loads.size()); ++k) add_load(*loads[k].value, k + 1);
    for (std::size_t k = 0; has_room(k, model.masses.size()); ++k) add_mass(model.masses[k], k + 1);
    name_lines();
    if (naming == Naming::all) name_parts();
    for (std::size_t k = 0; has_room(k, model.sections.size()); ++k) {
      const Point from = frame_.pixel(model.sections[k].from);
      const Point to = frame_.pixel(model.sections[k].to);
      add_mark(strokes({}, {1, 0}, {from, to}), green, model.sections[k].name,
               between(from, to, 0.5), {1, 0});
    }
    for (std::size_t k = 0; has_room(k, model.probes.size()); ++k) {
      const Point at = frame_.pixel(model.probes[k].at);
      add_mark(cross_at(at), green, model.probes[k].name, at, {0, -0.5});
    }
    std::vector<Index> outer;
    std::vector<Index> inner;
    for (Index e = 0; e < count_of(mesh_.edges); ++e)
      (mesh_.edges[e].is_outer() ? outer : inner).push_back(e);
    return {
        fmt::format(
            R"(<svg viewBox="0 0 {0} {1}" width="{0}" font-family="sans-serif" font-size="14" )"
            R"(text-anchor="middle" fill="none" stroke-linejoin="round" stroke-width="1.4">)"
            R"(<path d="{2}" fill="#e3e9f0" fill-rule="evenodd" stroke="#566273" stroke-width=".8"/>)"
            R"(<path d="{3}" stroke="#566273" stroke-width=".8"/>{4}{5}{6}</svg>)",
            frame_.width(), frame_.height(), path_along(outer),
            path_along(inner) + region_borders(mesh_, frame_) + holes_without_edges(), dimensions(),
            marks_, labels_.svg()),
        caption()};
  }

 private:
  static constexpr std::string_view blue = "#1f5fae", red = "#c5361f", green = "#15795a";
  static constexpr std::string_view ochre = "#b07d12", violet = "#7a3fa8", grey = "#566273";

  bool has_room(std::size_t k, std::size_t count) {
    const bool room = k < most_items && marks_.size() < most_mark_bytes;
    all_marked_ = all_marked_ && (room || k == count);
    return room && k < count;
  }

  std::string caption() const {
    return fmt::format(
        "Supports are blue, loads red, probes and sections green. ⊗ pushes into the page (−z), ⊙ "
        "out of it; ◇ is a moment or a temperature. Arrows show direction, not size.{}{}{}{}",
        study_.model.stiffeners.empty() ? "" : " Stiffeners are the broad ochre lines.",
        study_.model.masses.empty() ? "" : " Masses are violet.",
        hole_stride_ > 1 ? fmt::format(" Only one hole in {} is drawn.", hole_stride_) : "",
        all_marked_ ? "" : " There are too many to mark them all.");
  }

  bool is_drawn(const Edge& edge) const {
    return std::max(mesh_.parts.labels[edge.label].opening, 0) % hole_stride_ == 0;
  }

  std::string holes_without_edges() const {
    const std::vector<bool> has_edges = openings_with_edges(mesh_);
    if (std::ranges::count(has_edges, false) == 0) return "";
    const HoleOutlines outlines = outlines_of_holes(study_.geometry, mesh_);
    std::string path;
    for (const PlacedHole& hole : outlines.holes) {
      if (has_edges[hole.opening] || hole.opening % hole_stride_ != 0 ||
          path.size() > most_mark_bytes)
        continue;
      const std::vector<Point>& shape = outlines.shapes[hole.shape];
      const Point center = frame_.pixel(hole.center);
      const double radius = distance(center, frame_.pixel(hole.center + shape[0]));
      if (shape.size() == 1 || radius < 1.5) {
        path += ring(center, radius);
        continue;
      }
      for (const Point& offset : shape) {
        const Point p = frame_.pixel(hole.center + offset);
        path += fmt::format("{}{:.1f} {:.1f}", &offset == shape.data() ? 'M' : ' ', p.x, p.y);
      }
      path += 'z';
    }
    return path;
  }

  // Follows each chain of the edges, in strokes that stray from it by a fraction of a pixel.
  std::string path_along(const std::vector<Index>& edges) const {
    std::vector<bool> waiting(mesh_.edges.size());
    for (const Index e : edges) waiting[e] = true;
    std::string path;
    for (const Index first : edges) {
      if (!waiting[first] || !is_drawn(mesh_.edges[first])) continue;
      Point last = frame_.pixel(mesh_.nodes[mesh_.edges[first].from]);
      Point heading = flipped(unit(mesh_.chord(mesh_.edges[first])));
      path += fmt::format("M{:.1f} {:.1f}", last.x, last.y);
      for (Index e = first; e >= 0 && waiting[e]; e = boundary_.next(e)) {
        waiting[e] = false;
        const Point p = frame_.pixel(mesh_.nodes[mesh_.edges[e].to]);
        if (boundary_.next(e) >= 0 && waiting[boundary_.next(e)]) {
          const Point step = frame_.pixel(mesh_.nodes[mesh_.edges[boundary_.next(e)].to]) - p;
          if (std::abs(cross(heading, p + step - last)) < 0.6 && dot(heading, step) > 0) continue;
          heading = unit(step);
        }
        path += fmt::format(" {:.1f} {:.1f}", p.x, p.y);
        last = p;
      }
    }
    return path;
  }

  // Its points, and anchors along its edges and over its area that are `spacing` pixels apart.
  std::vector<Anchor> anchors_of(const Selection& selection, double spacing) const {
    std::vector<Anchor> anchors;
    const auto offer = [&](Point at, Point outward, double gap) {
      const auto is_near = [&](const Anchor& other) {
        return distance(frame_.pixel(other.at), frame_.pixel(at)) < gap;
      };
      if (std::none_of(anchors.rbegin(), anchors.rend(), is_near)) anchors.push_back({at, outward});
    };
    for (const Index node : selection.nodes) offer(mesh_.nodes[node], {}, 8);
    const std::size_t edge_stride = 1 + selection.edges.size() / 5000;
    for (std::size_t k = 0; k < selection.edges.size(); k += edge_stride) {
      const Edge& edge = mesh_.edges[selection.edges[k]];
      const Point from = mesh_.nodes[edge.from];
      const Point to = mesh_.nodes[edge.to];
      const int n = 1 + static_cast<int>(distance(frame_.pixel(from), frame_.pixel(to)) / 2);
      for (int i = 0; i < n && is_drawn(edge); ++i)
        offer(between(from, to, (i + 0.5) / n), -left_of(unit(to - from)), spacing);
    }
    for (const Point at : middles_of(mesh_, frame_, selection.zones)) offer(at, {}, 30);
    return anchors;
  }

  // Nothing for a point or a disc.
  Selection select(const Place& place, Wanted wanted) const {
    return place.at ? Selection{} : select_named(mesh_, study_.model.regions, place, wanted);
  }

  // The anchors of a place, which may be a point or a disc.
  std::vector<Anchor> anchors_of(const Place& place, Wanted wanted, double spacing) const {
    if (place.at) return {{*place.at, {}}};
    return anchors_of(select(place, wanted), spacing);
  }

  // To scale; nothing where the place is no disc.
  std::string disc_of(const Place& place) const {
    if (!place.diameter) return "";
    const Point center = frame_.pixel(*place.at);
    return ring(center, distance(center, frame_.pixel(*place.at + Point{*place.diameter / 2, 0})));
  }

  void add_stiffener(const Stiffener& stiffener, std::size_t number) {
    const Selection selection = select(stiffener.place, Wanted::edges);
    const std::vector<bool> labels =
        resolve_names(mesh_, study_.model.regions, stiffener.place, Wanted::edges).labels;
    std::string path = path_along(selection.edges);
    for (const Bridge& bridge : mesh_.bridges) {
      if (!labels[bridge.label]) continue;
      path +=
          strokes({}, {1, 0},
                  {frame_.pixel(mesh_.nodes[bridge.from]), frame_.pixel(mesh_.nodes[bridge.to])});
    }
    marks_ += fmt::format(R"(<path d="{}" stroke="{}" stroke-width="5" stroke-linecap="round"/>)",
                          path, ochre);
    tag("", ochre, fmt::format("R{}", number), anchors_of(selection, 26));
  }

  void add_mass(const AddedMass& mass, std::size_t number) {
    const std::vector<Anchor> anchors = anchors_of(mass.place, Wanted::anything, 60);
    std::string path = disc_of(mass.place);
    for (const Anchor& anchor : anchors) path += mass_symbol(frame_.pixel(anchor.at));
    tag(path, violet, fmt::format("M{}", number), anchors);
  }

  // A pattern's name stands once, at the start of one of its copies.
  void name_lines() {
    Names names = names_of(study_.geometry.lines);
    names.erase(std::unique(names.begin(), names.end()), names.end());
    for (std::size_t k = 0; has_room(k, names.size()); ++k) {
      const std::vector<bool> labels = labels_named(mesh_.parts, {names[k]});
      const auto first =
          std::ranges::find_if(mesh_.edges, [&](const Edge& edge) { return labels[edge.label]; });
      if (first == mesh_.edges.end()) continue;
      add_mark("", grey, names[k], frame_.pixel(mesh_.nodes[first->from]),
               -0.6 * flipped(first->tangent[0]));
    }
  }

  // Of many holes, only the first and the last have their own names.
  void name_parts() {
    const Parts& parts = mesh_.parts;
    const Names lines = names_of(study_.geometry.lines);
    const Names edges = boundary_names(parts);
    for (std::size_t k = 0; has_room(k, edges.size()); ++k) {
      const bool is_opening = std::ranges::count(parts.openings, edges[k], &Opening::name) > 0;
      if (!is_opening && std::ranges::count(lines, edges[k]) == 0) name_edge(edges[k], k);
    }
    for (std::size_t k = 0; k < parts.openings.size(); ++k) {
      const Opening& hole = parts.openings[k];
      const bool is_copy = hole.name.find('.') != std::string::npos;
      const bool is_named =
          parts.openings.size() <= most_items || k == 0 || k + 1 == parts.openings.size();
      if (is_named || (!is_copy && labels_.size() < 4 * most_items))
        add_mark("", grey, hole.name, frame_.pixel(hole.center), {1e-3, 0});
    }
    const Names regions = region_names(parts);
    for (std::size_t k = 0; has_room(k, regions.size()); ++k) {
      const std::vector<Point> middles =
          middles_of(mesh_, frame_, zones_named(parts, {regions[k]}));
      if (!middles.empty()) add_mark("", grey, regions[k], frame_.pixel(middles[0]), {1e-3, 0});
    }
  }

  // With a leader from one of its edges. `turn` spreads the names that share their edges.
  void name_edge(const std::string& name, std::size_t turn) {
    constexpr double golden = 0.618;
    const std::vector<bool> labels = labels_named(mesh_.parts, {name});
    Selection selection;
    for (Index e = 0; e < count_of(mesh_.edges); ++e) {
      if (labels[mesh_.edges[e].label]) selection.edges.push_back(e);
    }
    const std::vector<Anchor> anchors = anchors_of(selection, 12);
    if (anchors.empty()) return;
    const double share = 0.1 + 0.3 * std::fmod(golden * static_cast<double>(turn), 1);
    const Anchor& anchor = anchors[static_cast<std::size_t>(share * count_of(anchors))];
    const Point at = frame_.pixel(anchor.at);
    const Point side = 0.8 * flipped(anchor.outward);
    add_mark(strokes({}, {1, 0}, {at, at + 26 * side}) + ring(at, 1.5), grey, name, at, side);
  }

  void add_support(const Support& support, std::size_t number) {
    const std::vector<Anchor> anchors =
        anchors_of(support.place, wanted_by(support), support.clamped ? 9 : 26);
    std::string path =
        path_along(select(support.place, wanted_by(support)).edges) + disc_of(support.place);
    for (const Anchor& anchor : anchors)
      path +=
          support_symbol(support, anchor, support_pixels_.emplace_back(frame_.pixel(anchor.at)));
    tag(path, blue, fmt::format("S{}", number), anchors);
  }

  void add_load(const Load& load, std::size_t number) {
    if (load.is<Settlement>()) return;
    const bool on_area = load.is_on_area();
    Place place = load.place;
    if (place.on.empty() && !place.at) place.on = {"plate"};
    std::vector<Anchor> anchors = anchors_of(place, wanted_by(load), load.is_bearing() ? 16 : 32);
    const auto is_on_support = [&](const Anchor& anchor) {
      return std::ranges::any_of(
          support_pixels_, [&](Point p) { return distance(p, frame_.pixel(anchor.at)) < 22; });
    };
    if (on_area && !std::ranges::all_of(anchors, is_on_support))
      std::erase_if(anchors, is_on_support);
    std::string path = disc_of(place);
    for (const Anchor& anchor : anchors) path += load_symbol(load, anchor, frame_.pixel(anchor.at));
    tag(path, red, fmt::format("L{}", number), anchors);
  }

  void tag(const std::string& path, std::string_view colour, const std::string& name,
           const std::vector<Anchor>& anchors) {
    if (anchors.empty()) return;
    const Anchor& anchor = anchors[anchors.size() / 2];
    add_mark(path, colour, name, frame_.pixel(anchor.at),
             anchor.outward == Point{} ? Point{0.6, 0.3} : flipped(anchor.outward));
  }

  // The label stands off from `at` toward `side`, and moves along until it is clear of the others.
  void add_mark(const std::string& path, std::string_view colour, const std::string& name, Point at,
                Point side) {
    if (!path.empty()) marks_ += fmt::format(R"(<path d="{}" stroke="{}"/>)", path, colour);
    labels_.add(name, colour, at + 36 * side, 6 * left_of(unit(side)));
  }

  // The overall size, with the coordinates at its ends.
  std::string dimensions() const {
    const Point low = frame_.pixel(box_.low);
    const Point high = frame_.pixel(box_.high);
    const std::string unit = UnitNames(study_).length;
    const auto span = [&](char axis, double from, double to) {
      const auto tidy = [&](double at) { return std::abs(at) > 1e-9 * (to - from) ? at : 0; };
      return fmt::format("{} from {} to {}", axis, quantity(tidy(from)), quantity(tidy(to), unit));
    };
    return fmt::format(
        R"(<path d="M{0:.1f} {4:.1f}v8v-4H{2:.1f}v4v-8M{5:.1f} {1:.1f}h8h-4V{3:.1f}h4h-8" )"
        R"(stroke="#8b96a5" stroke-width=".8"/><g fill="#566273" font-size="13">)"
        R"(<text x="{6:.1f}" y="{4:.1f}" dy="19">{8}</text>)"
        R"svg(<text transform="translate({5:.1f} {7:.1f})rotate(-90)" dy="-2">{9}</text></g>)svg",
        low.x, low.y, high.x, high.y, low.y + 48, low.x - 57, (low.x + high.x) / 2,
        (low.y + high.y) / 2, span('x', box_.low.x, box_.high.x),
        span('y', box_.low.y, box_.high.y));
  }

  const Case& study_;
  const Mesh& mesh_;
  Box box_;
  Frame frame_;
  Boundary boundary_;
  Index hole_stride_;
  std::string marks_;
  Labels labels_;
  std::vector<Point> support_pixels_;
  bool all_marked_ = true;
};

}  // namespace

Drawing draw_model(const Case& study, const Mesh& mesh, Naming naming) {
  return Draughtsman(study, mesh).draw(naming);
}

}  // namespace perfora
