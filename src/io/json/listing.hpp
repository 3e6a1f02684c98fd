#pragma once

#include "core/options.hpp"

namespace perfora {

// One section of what the command list shows.
struct Listing {
  struct Item {
    std::string name;
    std::string summary;
    std::vector<OptionSpec> options;
  };

  std::string key;  // in JSON
  std::string heading;
  std::vector<Item> items;
};

std::string listing_json(const std::vector<Listing>& listings);

}  // namespace perfora
