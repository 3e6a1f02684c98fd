#pragma once

#include <map>
#include <optional>
#include <string>

namespace perfora {

// Gmsh with an empty model, silent and single-threaded, for as long as the object lives.
class GmshUse {
 public:
  GmshUse();
  ~GmshUse();
  GmshUse(const GmshUse&) = delete;
  GmshUse& operator=(const GmshUse&) = delete;

  // Until the object goes.
  void set_option(const std::string& name, double value);

  // Gmsh reports failure in its log alone.
  std::optional<std::string> first_error() const;

 private:
  int n_threads_;
  std::map<std::string, double> earlier_options_;
};

}  // namespace perfora
