// Which nodes touch the supports that only push.
#pragma once

#include "plate/analysis/results.hpp"
#include "plate/system/system.hpp"

namespace perfora {

// For the linear plate under one load case. Throws NumericalError if it would tip or lift away.
Touching find_contact(const Plate& plate, const Loading& loading, const Settings& settings);

// Steps of the active-set method: a contact that pulls lets go, and one that is pressed through
// takes hold.
class ContactUpdates {
 public:
  // Changes the entries of the system's own fields, for a solution with those that now touch.
  void revise(const PlateSystem& system, const Actions& actions, In solution,
              Touching& touching) const;
  // Goes on from `now` to a different `next`, which it may cut back. Throws NumericalError once
  // there have been too many rounds.
  void begin_round(const Touching& now, Touching& next);

 private:
  std::vector<Touching> tried_;
  bool has_cycled_ = false;
};

// Adds the system's contacts to the result.
void read_contacts(const PlateSystem& system, const Actions& actions, In solution,
                   StaticResult& result);

}  // namespace perfora
