#include "shape/meshing/gmsh_use.hpp"

#include <gmsh.h>
#include <omp.h>

#include <vector>

namespace perfora {

GmshUse::GmshUse() : n_threads_(omp_get_max_threads()) {
  [[maybe_unused]] static const bool started = [] {
    gmsh::initialize(0, nullptr, false);  // false: do not run the user's ~/.gmshrc
    gmsh::option::setNumber("General.Terminal", 0);
    gmsh::option::setNumber("General.Verbosity", 1);
    // It would throw inside a parallel region, which ends the process.
    gmsh::option::setNumber("General.AbortOnError", 0);
    return true;
  }();
  omp_set_num_threads(1);
  gmsh::clear();
  gmsh::logger::start();
}

GmshUse::~GmshUse() {
  for (const auto& [name, value] : earlier_options_) gmsh::option::setNumber(name, value);
  gmsh::logger::stop();
  omp_set_num_threads(n_threads_);
}

void GmshUse::set_option(const std::string& name, double value) {
  gmsh::option::getNumber(name, earlier_options_[name]);
  gmsh::option::setNumber(name, value);
}

std::optional<std::string> GmshUse::first_error() const {
  std::vector<std::string> log;
  gmsh::logger::get(log);
  for (const std::string& line : log) {
    if (line.starts_with("Error")) return line;
  }
  return std::nullopt;
}

}  // namespace perfora
