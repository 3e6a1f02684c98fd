// The named parts of a plate, which its exact geometry and its mesh have in common.
#pragma once

#include "shape/geometry/ligaments.hpp"

namespace perfora {

// What a stretch of edge answers to.
struct EdgeLabel {
  Names names;
  Index opening = -1;  // the one that it borders
};

// A hole, or several merged ones, as far as it lies in the model.
struct Opening {
  std::string name;
  Point center;
  double area = 0;
  bool round = false;
  double modelled_share = 1;  // of a hole that the clip cuts
};

struct Parts {
  std::vector<EdgeLabel> labels;
  std::vector<Names> zones;  // a zone is all the metal that lies in just these regions
  std::vector<Opening> openings;
  Names hole_names;  // those of holes and patterns, without the copies'
  std::vector<Ligament> ligaments;
  std::optional<double> thinnest_ligament;  // between holes, or from a hole to the outline
  double open_fraction = 0;
};

// Which labels, or zones, answer to any of `names`.
std::vector<bool> labels_named(const Parts& parts, const Names& names);
std::vector<bool> zones_named(const Parts& parts, const Names& names);

// Without repeats, and without the names of a pattern's single copies.
Names boundary_names(const Parts& parts);
Names region_names(const Parts& parts);

// Fills in the ligaments whose middles are in_model, and the thinnest one.
void measure_ligaments(Parts& parts, const std::vector<Hole>& holes,
                       std::span<const Shape> outlines, const std::function<bool(Point)>& in_model);

}  // namespace perfora
