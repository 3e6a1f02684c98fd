#pragma once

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

  // Gmsh reports failure in its log alone.
  std::optional<std::string> first_error() const;

 private:
  int n_threads_;
};

}  // namespace perfora
