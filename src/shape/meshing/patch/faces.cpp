#include "shape/meshing/patch/faces.hpp"

#include <stdexcept>
#include <unordered_map>

#include "core/sorted.hpp"

namespace perfora {
namespace {

// One side of a border, followed with its zone on the left.
struct Bank {
  Index zone = 0;
  std::vector<Index> nodes;
  bool used = false;
};

struct Circuit {
  Loop loop;
  Index zone = 0;
  double area = 0;  // negative round a hole
  Box box;
};

// Orders points alike wherever they are shifted; no two points of a lattice tie.
double rank_of(Point p) { return p.x + 0.3183098862 * p.y; }

std::vector<Bank> banks_of(const std::vector<Chain>& chains) {
  std::vector<Bank> banks;
  for (const auto& [nodes, left, right] : chains) {
    banks.push_back({left, nodes});
    if (right != no_metal) banks.push_back({right, {nodes.rbegin(), nodes.rend()}});
  }
  std::ranges::stable_sort(banks, {}, [](const Bank& bank) { return bank.nodes.front(); });
  return banks;
}

// Of the banks that start where this one ends, the one that turns most to the left. It turns
// back along its own border only at the loose end of a line.
Bank& bank_after(const Bank& bank, std::vector<Bank>& banks, std::span<const Point> nodes) {
  const Index joint = bank.nodes.back();
  const Index behind = bank.nodes[bank.nodes.size() - 2];
  const Point arriving = nodes[joint] - nodes[behind];
  const auto starting = with_key(banks, joint, [](const Bank& b) { return b.nodes.front(); });
  return *std::ranges::max_element(starting, {}, [&](const Bank& next) {
    return next.nodes[1] == behind ? -HUGE_VAL
                                   : angle_between(arriving, nodes[next.nodes[1]] - nodes[joint]);
  });
}

Circuit follow(Bank& first, std::vector<Bank>& banks, std::span<const Point> nodes) {
  Circuit circuit{.zone = first.zone};
  Loop& loop = circuit.loop;
  for (Bank* bank = &first; !bank->used; bank = &bank_after(*bank, banks, nodes)) {
    bank->used = true;
    loop.insert(loop.end(), bank->nodes.begin(), bank->nodes.end() - 1);
  }
  std::size_t start = 0;
  for (std::size_t k = 0; k < loop.size(); ++k) {
    const Point p = nodes[loop[k]];
    circuit.box.add(p);
    circuit.area += Curve{p, nodes[loop[(k + 1) % loop.size()]]}.swept_area(nodes[loop[0]]);
    if (k % 2 == 0 && rank_of(p) < rank_of(nodes[loop[start]])) start = k;
  }
  std::rotate(loop.begin(), loop.begin() + start, loop.end());
  return circuit;
}

bool encloses(const Loop& loop, std::span<const Point> nodes, Point p) {
  bool inside = false;
  Point a = nodes[loop.back()];
  for (const Index node : loop) {
    const Point b = nodes[node];
    if ((a.y > p.y) != (b.y > p.y) && (cross(b - a, p - a) > 0) == (b.y > a.y)) inside = !inside;
    a = b;
  }
  return inside;
}

}  // namespace

std::vector<Face> find_faces(const std::vector<Chain>& chains, std::span<const Point> nodes,
                             std::span<const Index> inner_nodes) {
  std::vector<Bank> banks = banks_of(chains);
  std::vector<Circuit> outer;
  std::vector<Circuit> inner;
  for (Bank& bank : banks) {
    if (bank.used) continue;
    Circuit circuit = follow(bank, banks, nodes);
    // The circuit round a line that touches nothing has no area, but for rounding.
    const double speck = 1e-12 * std::pow(circuit.box.diagonal(), 2);
    (circuit.area > speck ? outer : inner).push_back(std::move(circuit));
  }
  std::ranges::sort(inner, {},
                    [&](const Circuit& circuit) { return rank_of(nodes[circuit.loop[0]]); });

  std::vector<Face> faces;
  faces.reserve(outer.size());
  for (const Circuit& circuit : outer) faces.push_back({circuit.zone, {circuit.loop}, {}});
  const BoxTree tree = box_tree_of(outer, [](const Circuit& circuit) { return circuit.box; });
  // The smallest outer loop round a node, other than one that passes through it.
  const auto face_round = [&](Index node) -> Face& {
    std::vector<Index> near = tree.meeting({nodes[node], nodes[node]});
    std::ranges::sort(near, {}, [&](Index k) { return outer[k].area; });
    const auto found = std::ranges::find_if(near, [&](Index k) {
      return near.size() == 1 || (std::ranges::count(outer[k].loop, node) == 0 &&
                                  encloses(outer[k].loop, nodes, nodes[node]));
    });
    if (found == near.end()) throw std::logic_error("a hole lies in no face");
    return faces[*found];
  };
  for (Circuit& circuit : inner) {
    Face& face = face_round(circuit.loop[1]);
    face.loops.push_back(std::move(circuit.loop));
  }
  for (const Index node : inner_nodes) face_round(node).inner_nodes.push_back(node);
  return faces;
}

Cutout::Cutout(const Face& face, std::span<const Point> nodes)
    : patch{.loops = face.loops, .inner_nodes = face.inner_nodes}, zone_(face.zone) {
  std::unordered_map<Index, Index> local;
  const auto renumber = [&](Index& node) {
    const auto [entry, is_new] = local.try_emplace(node, count_of(original_));
    if (is_new) {
      original_.push_back(node);
      patch.nodes.push_back(nodes[node]);
    }
    node = entry->second;
  };
  for (Loop& loop : patch.loops) std::ranges::for_each(loop, renumber);
  std::ranges::for_each(patch.inner_nodes, renumber);
}

void Cutout::paste(const Patch& meshed, std::vector<Point>& nodes, std::vector<Cell>& cells) const {
  const Point shift = patch.nodes[0] - meshed.nodes[0];
  const Index n_old = count_of(original_);
  const Index offset = count_of(nodes) - n_old;
  for (Index k = n_old; k < count_of(meshed.nodes); ++k) nodes.push_back(meshed.nodes[k] + shift);
  for (Cell cell : meshed.cells) {
    for (int k = 0; k < cell.size(); ++k)
      cell.node[k] = cell.node[k] < n_old ? original_[cell.node[k]] : cell.node[k] + offset;
    cell.zone = zone_;
    cells.push_back(cell);
  }
}

}  // namespace perfora
