// The peaks of a weighted sum of states, over a cycle.
#pragma once

#include <Eigen/Core>
#include <deque>
#include <mutex>

#include "plate/analysis/harmonic/basis.hpp"
#include "plate/stress/edge_layer.hpp"

namespace perfora {

using Weights = std::span<const Amplitude>;

// Whether the peak of every opening is wanted, or just those of the plate and the named holes.
enum class Reach { every_opening, highest_only };

// Its arguments must outlive it. It serves many threads at once.
class CyclePeaks {
 public:
  CyclePeaks(const Plate& plate, const Sites& sites, const Basis& basis);

  // Fills in the peaks of stress and of displacement, and the utilization.
  void find(Weights weights, Reach reach, StaticResult& result) const;
  // Gives a point the largest of each equivalent stress at a site.
  void read_site(Weights weights, Index site, PointValues& values) const;

 private:
  // Stresses at some places, in every state. Their sizes, weighted, bound what a place can reach in
  // a cycle, which spares most places the exact sum.
  struct StressTable {
    void resize(Index n_places, Index n_states);
    EdgeLayers::Stresses& at(Index place, Index state) {
      return stresses[place * sizes.cols() + state];
    }
    void measure(Weights rest, Index place, double thickness);
    FaceStress sum(Weights weights, Criterion criterion, Index place, double thickness) const;

    std::vector<EdgeLayers::Stresses> stresses;  // place by place
    Eigen::MatrixXf sizes;                       // a row for each place
  };

  // One criterion's stresses, where they may matter, and what the peak that each site counts toward
  // is known to reach.
  struct Survey {
    std::vector<FaceStress> stresses;
    std::vector<double> floors;
  };

  double thickness_at(Index site) const {
    return plate_.sections()[sites_.section(site)].thickness;
  }
  FaceStress at_site(Weights weights, Criterion criterion, Index site) const;
  void fill_tables(Index k);
  void measure_tables();
  Eigen::VectorXf bounds_of(const Eigen::MatrixXf& sizes, Weights weights) const;
  EdgeLayers::ByDepth<FaceStress> behind(Weights weights, Criterion criterion, Reach reach,
                                         Index station) const;
  Survey survey(Weights weights, Criterion criterion, Reach reach, Eigen::VectorXf& bounds) const;
  void raise_to_layers(Weights weights, Criterion criterion, Reach reach,
                       const Eigen::VectorXf& bounds, const std::vector<double>& floors,
                       std::vector<Peak>& by_label) const;
  Peak largest_displacement(Weights weights, Field field) const;

  const Plate& plate_;
  const Sites& sites_;
  const Basis& basis_;
  std::deque<EdgeLayers> layers_;           // one for each state
  std::vector<std::vector<Index>> groups_;  // the sites of each named hole; and last, all sites
  // On a supported or loaded line each side counts, since the states differ in which is the higher.
  // The second side's place comes after those of the sites.
  std::map<Index, Index> second_sides_;
  // The weights of what the modes leave of the static solution. The sizes of the first state are
  // those of this rest, since the static solution and the modes largely cancel at high frequencies.
  std::vector<Amplitude> rest_;
  StressTable at_sites_;
  StressTable at_stations_;
  PerField<Eigen::MatrixXf> travels_;  // the sizes of the displacements at the nodes
  // Behind the stations that a search has reached: for each depth, the stresses of every state.
  struct Profile {
    std::once_flag is_found;
    std::vector<std::vector<EdgeLayers::Stresses>> by_depth;
  };
  mutable std::deque<Profile> profiles_;
};

}  // namespace perfora
