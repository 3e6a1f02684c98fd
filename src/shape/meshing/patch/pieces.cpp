#include "shape/meshing/patch/pieces.hpp"

#include <map>

#include "shape/meshing/divide.hpp"

namespace perfora {
namespace {

constexpr double holes_a_piece = 25;

using Link = std::pair<Index, Index>;  // two nodes

// The shortest link between each two neighbouring loops, from one even node to another. Only links
// whose circle holds no other node are kept: those cross nothing, and meet the loops squarely.
std::vector<Link> ligaments_of(const Patch& patch) {
  std::vector<Index> corners = patch.inner_nodes;
  std::vector<Index> loop_of(patch.nodes.size(), -1);
  for (Index l = 0; l < count_of(patch.loops); ++l) {
    for (std::size_t k = 0; k < patch.loops[l].size(); k += 2) {
      corners.push_back(patch.loops[l][k]);
      loop_of[corners.back()] = l;
    }
  }
  const BoxTree tree = box_tree_of(corners, [&](Index node) {
    return Box{patch.nodes[node], patch.nodes[node]};
  });
  const auto nearest = [&](Point p, const auto& counts) {
    return corners[tree.cheapest(p,
                                 [&](Index k) {
                                   return counts(corners[k]) ? distance(patch.nodes[corners[k]], p)
                                                             : HUGE_VAL;
                                 })
                       .item];
  };
  const auto length = [&](Link link) {
    return distance(patch.nodes[link.first], patch.nodes[link.second]);
  };

  std::map<std::pair<Index, Index>, Link> shortest;  // by its two loops
  for (const Index from : corners) {
    if (loop_of[from] <= 0) continue;
    const Link link{from, nearest(patch.nodes[from], [&](Index to) {
                      return loop_of[to] >= 0 && loop_of[to] != loop_of[from];
                    })};
    Link& best =
        shortest.try_emplace(std::minmax(loop_of[from], loop_of[link.second]), link).first->second;
    if (length(link) < length(best)) best = link;
  }
  std::vector<Link> links;
  for (const auto& entry : shortest) {
    const Link link = entry.second;
    const Point middle = between(patch.nodes[link.first], patch.nodes[link.second], 0.5);
    const Index third =
        nearest(middle, [&](Index node) { return node != link.first && node != link.second; });
    if (distance(patch.nodes[third], middle) > 0.5001 * length(link)) links.push_back(link);
  }
  return links;
}

// The faces into which the seams cut the patch.
std::vector<Face> faces_between(const Patch& patch, std::vector<Chain> seams) {
  std::vector<bool> is_joint(patch.nodes.size());
  for (const Chain& seam : seams) is_joint[seam.nodes.front()] = is_joint[seam.nodes.back()] = true;
  std::vector<Chain> chains = std::move(seams);
  for (const Loop& loop : patch.loops) {
    for (std::size_t k = 0; k < loop.size(); ++k) {
      if (k == 0 || is_joint[loop[k]]) chains.push_back({{loop[k]}});
      chains.back().nodes.push_back(loop[(k + 1) % loop.size()]);
    }
  }
  return find_faces(chains, patch.nodes, patch.inner_nodes);
}

// All the links cut the patch into small faces, and each of those joins the square of a grid that
// it lies in. The links between two squares are the seams.
std::vector<Link> links_between_squares(const Patch& patch, const std::vector<Link>& links) {
  const Box whole = box_around(patch.nodes);
  const Point extent = whole.high - whole.low;
  const double side = std::sqrt(holes_a_piece * extent.x * extent.y / count_of(patch.loops));
  std::vector<Chain> chains;
  std::map<Link, Point> square_on_left;
  for (const auto& [from, to] : links) {
    chains.push_back({{from, to}, 0, 0});
    square_on_left[{from, to}] = square_on_left[{to, from}] = {};
  }
  for (const Face& face : faces_between(patch, chains)) {
    Box box;
    for (const Index node : face.loops[0]) box.add(patch.nodes[node]);
    const Point place = (box.center() - whole.low) / side;
    for (const Loop& loop : face.loops) {
      for (std::size_t k = 0; k < loop.size(); ++k) {
        const auto found = square_on_left.find({loop[k], loop[(k + 1) % loop.size()]});
        if (found != square_on_left.end())
          found->second = {std::floor(place.x), std::floor(place.y)};
      }
    }
  }
  std::vector<Link> kept;
  for (const auto& [from, to] : links) {
    if (square_on_left[{from, to}] != square_on_left[{to, from}]) kept.emplace_back(from, to);
  }
  return kept;
}

}  // namespace

std::vector<Face> split_into_pieces(Patch& patch, const SizeAt& size_at) {
  std::vector<Chain> seams;
  for (const auto& [from, to] : links_between_squares(patch, ligaments_of(patch))) {
    const Curve line{patch.nodes[from], patch.nodes[to]};
    const std::vector<double> s = divide(line, [&](double at) { return size_at(line.at(at)); });
    Chain& seam = seams.emplace_back(Chain{{from}, 0, 0});
    for (std::size_t k = 1; k + 1 < s.size(); ++k) {
      seam.nodes.push_back(count_of(patch.nodes));
      patch.nodes.push_back(line.at(s[k]));
    }
    seam.nodes.push_back(to);
  }
  return faces_between(patch, std::move(seams));
}

}  // namespace perfora
