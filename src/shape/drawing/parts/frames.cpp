#include "shape/drawing/parts/frames.hpp"

#include <array>

#include "shape/drawing/parts/layer_roles.hpp"

namespace perfora {
namespace {

constexpr double highest_title_block = 0.4;  // of the frame's height
constexpr double widest_inset = 0.05;        // of a title block, as a share of the frame's diagonal

bool holds(const Box& box, Point p) { return box.distance_to(p) == 0; }
bool holds(const Box& box, const Box& inner) {
  return holds(box, inner.low) && holds(box, inner.high);
}

// That of a sheet of ISO 216 or ANSI Y14.1, with or without its margins.
bool is_paper_size(Point size) {
  constexpr std::array<Point, 10> sheets = {{{297, 210},
                                             {420, 297},
                                             {594, 420},
                                             {841, 594},
                                             {1189, 841},
                                             {279.4, 215.9},
                                             {431.8, 279.4},
                                             {558.8, 431.8},
                                             {863.6, 558.8},
                                             {1117.6, 863.6}}};
  constexpr double widest_margins = 40;
  const Point lying{std::max(size.x, size.y), std::min(size.x, size.y)};
  return std::ranges::any_of(sheets, [&](Point sheet) {
    return holds(Box{{}, {widest_margins, widest_margins}}.grown(1), sheet - lying);
  });
}

class FrameFinder {
 public:
  FrameFinder(const Nesting& nesting, const Sketch& sketch, double millimetre, Effort& effort)
      : loops_(nesting.loops),
        sketch_(sketch),
        millimetre_(millimetre),
        effort_(effort),
        frames_{std::vector<bool>(loops_.size()), std::vector<bool>(loops_.size())} {}

  Frames find() {
    constexpr Index most_frames = 30;  // of the largest loops; a nest has thousands of rectangles
    const Index n = std::min(count_of(loops_), most_frames);
    for (Index k = 0; k < n; ++k) {
      if (loops_[k].parent < 0 && !frames_.is_sheet[k]) try_as_frame(k);
    }
    for (Index k = 0; k < n; ++k) {
      if (!frames_.is_sheet[k] && is_table(loops_[k])) mark_sheet(k, loops_[k].box);
    }
    return std::move(frames_);
  }

 private:
  Index count_in(const Box& box, const std::vector<Point>& points) const {
    effort_.spend(points.size());
    return static_cast<Index>(
        std::ranges::count_if(points, [&](Point p) { return holds(box, p); }));
  }

  // Ruled off in the bottom right corner, with text in it.
  std::optional<Box> ruled_title_block(const Box& frame) const {
    const double slack = 1e-3 * frame.diagonal();
    const double ceiling = std::lerp(frame.low.y, frame.high.y, highest_title_block);
    Curves from_right;
    Curves from_bottom;
    for (const Trace& trace : sketch_.traces) {
      effort_.spend(trace.curves.size());
      for (const Curve& curve : trace.curves) {
        const Box box = curve.box();
        if (curve.arc || !holds(frame.grown(slack), box) || box.high.y > ceiling ||
            box.high.y < frame.low.y + slack)
          continue;
        const Point size = box.high - box.low;
        if (size.y < slack && box.high.x > frame.high.x - slack)
          from_right.push_back({box.low, box.high});
        if (size.x < slack && box.low.y < frame.low.y + slack && box.high.x < frame.high.x - slack)
          from_bottom.push_back({box.low, box.high});
      }
    }
    effort_.spend(from_right.size() * from_bottom.size());
    Box block;
    for (const Curve& rule : from_right) {
      for (const Curve& upright : from_bottom) {
        if (std::min(rule.distance_to(upright.to), upright.distance_to(rule.from)) < slack)
          block.add(Box{{rule.from.x, frame.low.y}, rule.to}.grown(slack));
      }
    }
    return count_in(block, sketch_.texts) > 0 ? std::optional(block) : std::nullopt;
  }

  // The same as a rectangle of its own, a little way in from the corner.
  std::optional<Box> inset_title_block(const NestedLoop& frame) const {
    const double reach = widest_inset * frame.box.diagonal();
    const double ceiling = std::lerp(frame.box.low.y, frame.box.high.y, highest_title_block);
    for (const Index child : frame.children) {
      const Box& box = loops_[child].box;
      if (is_rectangle(loops_[child]) && box.high.y < ceiling &&
          distance({box.high.x, box.low.y}, {frame.box.high.x, frame.box.low.y}) < reach &&
          count_in(box, sketch_.texts) > 1)
        return box.grown(1e-3 * frame.box.diagonal());
    }
    return std::nullopt;
  }

  // A further box of text, in a frame that is known or on a layer that says so.
  bool is_table(const NestedLoop& loop) const {
    const bool is_framed = loop.parent >= 0 && frames_.is_sheet[loop.parent];
    if ((loop.parent >= 0 && !is_framed) || !is_rectangle(loop)) return false;
    const auto is_on_sheet_layer = [&](const NestedLoop& own) {
      return role_of(sketch_.layers[own.layers[0]]) == LayerRole::sheet;
    };
    const auto is_other_part = [&](const NestedLoop& own) {
      return !is_on_sheet_layer(own) && !holds(loop.box, own.box);
    };
    if (count_in(loop.box, sketch_.texts) == 0) return false;
    if (is_on_sheet_layer(loop)) {
      return std::ranges::all_of(loop.children,
                                 [&](Index k) { return is_on_sheet_layer(loops_[k]); }) &&
             std::ranges::any_of(loops_, is_other_part);
    }
    if (!is_framed || !loop.children.empty() || &loop == &loops_[loops_[loop.parent].children[0]])
      return false;
    const Box& frame = loops_[loop.parent].box;
    return !holds(frame.grown(-widest_inset * frame.diagonal()), loop.box);
  }

  // A part's dimensions stand round it, and a frame has them all within.
  int count_signs(const NestedLoop& frame) const {
    const Index n_dimensions = count_in(frame.box, sketch_.dimensions);
    return static_cast<int>(is_paper_size((frame.box.high - frame.box.low) / millimetre_)) +
           static_cast<int>(role_of(sketch_.layers[frame.layers[0]]) == LayerRole::sheet) +
           static_cast<int>(n_dimensions > 0 && n_dimensions == count_of(sketch_.dimensions));
  }

  bool try_as_frame(Index k, int n_borders = 1) {
    constexpr double least_inner_border = 0.7;  // of the area
    constexpr int most_borders = 3;
    const NestedLoop& frame = loops_[k];
    if (!is_rectangle(frame) || frame.children.empty()) return false;
    const Index largest = frame.children[0];
    const bool is_doubled = n_borders < most_borders && is_rectangle(loops_[largest]) &&
                            loops_[largest].area > least_inner_border * frame.area;
    if (is_doubled && try_as_frame(largest, n_borders + 1)) {
      for (const Index child : frame.children) frames_.is_sheet[child] = true;
      return mark_sheet(k, {});
    }
    std::optional<Box> block = ruled_title_block(frame.box);
    if (!block) block = inset_title_block(frame);
    const auto is_content = [&](Index child) {
      return !block || !holds(*block, loops_[child].box);
    };
    const auto content = std::ranges::find_if(frame.children, is_content);
    if (content == frame.children.end()) return false;
    if (block) return mark_sheet(k, *block);
    const int n_signs = count_signs(frame);
    // Holes that each hold something are countersinks or nested parts, and not the drawing's views.
    const bool is_alone = frame.children.size() == 1;
    if (loops_[largest].has_holes() && n_signs >= (is_alone ? 1 : 2)) return mark_sheet(k, {});
    const bool is_named = role_of(sketch_.layers[frame.layers[0]]) == LayerRole::sheet;
    const bool has_more =
        count_in(frame.box, sketch_.texts) > 0 || !loops_[largest].children.empty();
    frames_.may_be_frame[k] = is_named || n_signs + static_cast<int>(has_more) >= 2;
    return false;
  }

  bool mark_sheet(Index frame, const Box& title_block) {
    frames_.is_sheet[frame] = true;
    for (const LoopContact& contact : loops_[frame].contacts)
      frames_.is_sheet[contact.other] = true;
    effort_.spend(loops_.size());
    for (Index k = 0; k < count_of(loops_); ++k) {
      if (holds(title_block, loops_[k].box)) frames_.is_sheet[k] = true;
    }
    return true;
  }

  const std::vector<NestedLoop>& loops_;
  const Sketch& sketch_;
  double millimetre_;
  Effort& effort_;
  Frames frames_;
};

}  // namespace

Frames find_frames(const Nesting& nesting, const Sketch& sketch, double millimetre,
                   Effort& effort) {
  return FrameFinder(nesting, sketch, millimetre, effort).find();
}

bool is_rectangle(const DrawnLoop& loop) {
  const Point size = loop.box.high - loop.box.low;
  return loop.area > (1 - 1e-4) * size.x * size.y;
}

}  // namespace perfora
