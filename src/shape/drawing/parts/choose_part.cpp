#include "shape/drawing/parts/choose_part.hpp"

namespace perfora {
namespace {

constexpr std::size_t most_parts_listed = 30;

DrawingFault fault_of_opening(const DrawnLoop& wide, bool holds_loop = false) {
  DrawingFault fault = fault_of_gaps(wide.gaps);
  const Curve widest = std::ranges::max(wide.gaps, {}, rough_length);
  fault.message = fmt::format(
      "the outline is open: it has a gap of {:.3g}, from {} to {}. Close it in the drawing, read "
      "the layer "
      "that has the missing edge, or add {} to the geometry.{}",
      rough_length(widest), to_string(widest.from), to_string(widest.to), fault.mends[0],
      holds_loop ? " If the part is the closed curve within it, give a point on that as \"part\"."
                 : "");
  return fault;
}

class PartChooser {
 public:
  explicit PartChooser(const PartSearch& search)
      : search_(search), loops_(search.nesting.loops), depth_(loops_.size()) {
    for (Index k = 0; k < count_of(loops_); ++k) {
      const Index parent = loops_[k].parent;
      depth_[k] = parent < 0 || is_sheet(parent) ? 0 : depth_[parent] + 1;
    }
  }

  Index choose(std::optional<Point> point) const {
    std::vector<Index> parts;
    for (Index k = 0; k < count_of(loops_); ++k) {
      if (can_be_part(k)) parts.push_back(k);
    }
    if (parts.empty()) {
      if (!search_.wide.empty()) throw DrawingError(fault_of_opening(search_.wide[0]));
      throw DrawingError({"it has no closed curve on the layers that are read. Check \"layers\"."});
    }
    const Index part = point ? part_at(*point, parts) : parts[0];
    require_sound(part, point.has_value());
    if (!point && parts.size() > 1)
      throw DrawingError(
          offer(parts, fmt::format("it shows {} parts", with_commas(count_of(parts)))));
    return part;
  }

 private:
  bool is_sheet(Index k) const { return search_.frames.is_sheet[k]; }

  // A loop in a rectangle is a part if that rectangle is a frame, which cannot always be told.
  bool can_be_part(Index k) const {
    constexpr double least_share = 0.005;  // of the frame's area
    if (is_sheet(k) || depth_[k] % 2 == 0) return !is_sheet(k);
    const Index parent = loops_[k].parent;
    if (depth_[k] > 1 || !is_rectangle(loops_[parent])) return false;
    const NestedLoop& loop = loops_[k];
    return loop.has_holes() ||
           (search_.frames.may_be_frame[parent] && loop.area > least_share * loops_[parent].area);
  }

  Index part_at(Point point, const std::vector<Index>& parts) const {
    Index innermost = -1;
    for (Index k = 0; k < count_of(loops_); ++k) {
      if (loops_[k].box.distance_to(point) == 0 && loops_[k].shape.contains(point)) innermost = k;
    }
    if (innermost >= 0 && can_be_part(innermost)) return innermost;
    // A washer in a frame looks like a countersink in a plate, and only the user can tell.
    if (innermost >= 0 && depth_[innermost] == 1 && !loops_[innermost].children.empty())
      return innermost;
    require_closed_around(Box{point, point}, 0);
    const bool is_in_hole = innermost >= 0 && !is_sheet(innermost);
    DrawingFault fault =
        offer(parts, fmt::format("the point {} of \"part\" lies {}", to_string(point),
                                 is_in_hole ? "in a hole" : "in no part"));
    fault.spots.push_back({point, "not on a part"});
    throw DrawingError(fault);
  }

  // How far a point is inside the metal; 0 if it is not.
  double depth_in(const NestedLoop& part, Point p) const {
    if (!part.shape.contains(p)) return 0;
    double room = distance(part.shape.nearest_edge_point(p), p);
    for (const Index child : part.children) {
      const NestedLoop& hole = loops_[child];
      if (hole.box.distance_to(p) >= room) continue;
      if (hole.shape.contains(p)) return 0;
      room = std::min(room, distance(hole.shape.nearest_edge_point(p), p));
    }
    return room;
  }

  // Well inside the metal, and of few digits.
  Point point_on(const NestedLoop& part) const {
    constexpr int n_places = 8;
    Point best = part.shape.center;
    double most_room = depth_in(part, best);
    for (std::size_t place = 0; place < n_places; ++place) {
      const Curve& edge = part.shape.curves[place * part.shape.curves.size() / n_places];
      constexpr int n_halvings = 14;
      for (int k = 1; k <= n_halvings; ++k) {
        const Point p =
            edge.at(0.5) + std::ldexp(part.box.diagonal(), -k) * left_of(edge.tangent(0.5));
        const double room = depth_in(part, p);
        if (room > most_room) std::tie(best, most_room) = std::pair(p, room);
      }
    }
    if (most_room == 0) return best;
    const double digit = std::pow(10, std::floor(std::log10(most_room / 2)));
    return digit * Point{std::round(best.x / digit) + 0, std::round(best.y / digit) + 0};
  }

  std::string layer_of(Index k) const { return search_.sketch.layers[loops_[k].layers[0]].name; }

  DrawingFault offer(const std::vector<Index>& parts, const std::string& cause) const {
    DrawingFault fault{cause + ". Add one of these to the geometry, or choose its \"layers\":"};
    for (const Index k : std::span(parts).first(std::min(parts.size(), most_parts_listed))) {
      const NestedLoop& part = loops_[k];
      const Point p = point_on(part);
      const Point size = part.box.high - part.box.low;
      fault.mends.push_back(fmt::format("\"part\": [{:.14g}, {:.14g}]", p.x, p.y));
      fault.spots.push_back({p, fault.mends.back()});
      fault.message += fmt::format(
          "\n  {}  for {:.4g} by {:.4g} with {} hole{}, on the layer \"{}\"", fault.mends.back(),
          size.x, size.y, part.children.size(), part.children.size() == 1 ? "" : "s", layer_of(k));
      if (depth_[k] > 0)
        fault.message += fmt::format(", inside a curve on the layer \"{}\"", layer_of(part.parent));
    }
    if (std::ranges::any_of(parts, [&](Index k) { return depth_[k] > 1; }))
      fault.message += "\nA countersink round a hole is not cut through, so leave its layer out.";
    if (parts.size() > most_parts_listed)
      fault.message += fmt::format("\n  and {} smaller ones", parts.size() - most_parts_listed);
    return fault;
  }

  // An outline that is wide open would leave one of its holes to pass for the part.
  void require_closed_around(const Box& box, double area) const {
    constexpr double clearly_larger = 1.05;
    constexpr std::size_t most_gaps = 3;  // more are the lines of exploded dimensions
    for (const DrawnLoop& wide : search_.wide) {
      double open_share = 0;
      for (const Curve& gap : wide.gaps) open_share += rough_length(gap) / wide.box.diagonal();
      if (wide.area > clearly_larger * area && open_share < 1 && wide.gaps.size() <= most_gaps &&
          wide.shape.contains(box.center()))
        throw DrawingError(fault_of_opening(wide, area > 0));
    }
  }

  // A line across a broken outline closes one side of it, and leaves the other hanging on.
  void require_nothing_attached(const NestedLoop& part) const {
    const auto is_on_outline = [&](Point p) {
      return part.box.distance_to(p) <= search_.gap &&
             distance(part.shape.nearest_edge_point(p), p) <= 2 * search_.gap;
    };
    for (const DrawnLoop& wide : search_.wide) {
      Curves gaps = wide.gaps;
      const auto is_joint = [&](const Curve& gap) {
        return is_on_outline(gap.from) && is_on_outline(gap.to);
      };
      if (std::erase_if(gaps, is_joint) != 1 ||
          std::ranges::count(part.layers, wide.layers[0]) == 0)
        continue;
      const auto is_outside = [&](const Curve& curve) {
        return !is_on_outline(curve.at(0.5)) && !part.shape.contains(curve.at(0.5));
      };
      const auto is_drawn_outside = [&](const Curve& curve) {
        return is_outside(curve) && !is_joint(curve);
      };
      const auto outside = std::ranges::find_if(wide.shape.curves, is_drawn_outside);
      if (outside == wide.shape.curves.end() ||
          !std::ranges::all_of(gaps, [&](const Curve& gap) { return is_slight(gap, wide); }))
        continue;
      if (!gaps.empty()) throw DrawingError(fault_of_gaps(gaps));
      const Point at = outside->at(0.5);
      throw DrawingError(
          {fmt::format("the curve through {} leaves the outline and comes back to it, so it is "
                       "not clear which is the edge. Remove one of the two.",
                       to_string(at)),
           {{at, "an edge?"}}});
    }
  }

  void require_apart(Index k, Index outline) const {
    for (const LoopContact& contact : loops_[k].contacts) {
      const bool are_holes = k != outline && loops_[contact.other].parent == outline;
      if (is_sheet(contact.other) || (are_holes && search_.merge_holes)) continue;
      throw DrawingError({fmt::format("two closed curves, on the layers \"{}\" and \"{}\", cross "
                                      "or touch at {}. Choose the "
                                      "\"layers\" that are cut through, or trim the curves{}.",
                                      layer_of(k), layer_of(contact.other), to_string(contact.at),
                                      are_holes ? ", or set \"merge_holes\" to true" : ""),
                          {{contact.at, "crossing"}}});
    }
  }

  void require_sound(Index outline, bool was_chosen) const {
    const NestedLoop& part = loops_[outline];
    std::vector<Index> own = part.children;
    own.insert(own.begin(), outline);
    Curves gaps;
    for (const Index k : own) gaps.insert(gaps.end(), loops_[k].gaps.begin(), loops_[k].gaps.end());
    if (!gaps.empty()) throw DrawingError(fault_of_gaps(gaps));
    if (!was_chosen) require_closed_around(part.box, part.area);
    require_nothing_attached(part);
    for (const Index k : own) {
      if (const std::optional<DrawingFault>& fault = loops_[k].fault) throw DrawingError(*fault);
      require_apart(k, outline);
    }
  }

  const PartSearch& search_;
  const std::vector<NestedLoop>& loops_;
  std::vector<Index> depth_;  // how many loops lie round each, the sheet's apart
};

}  // namespace

Index choose_part(const PartSearch& search, std::optional<Point> point) {
  return PartChooser(search).choose(point);
}

}  // namespace perfora
