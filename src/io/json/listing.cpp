#include "io/json/listing.hpp"

#include "io/json/summary/summary_parts.hpp"

namespace perfora {

std::string listing_json(const std::vector<Listing>& listings) {
  Json all;
  for (const Listing& listing : listings) {
    for (const Listing::Item& item : listing.items) {
      Json options = Json::object();
      for (const OptionSpec& option : item.options) {
        options[option.name] = {{"default", option.default_value}, {"help", option.help}};
        if (!option.choices.empty()) options[option.name]["choices"] = option.choices;
      }
      all[listing.key].push_back(
          {{"name", item.name}, {"summary", item.summary}, {"options", options}});
    }
  }
  return all.dump(2) + '\n';
}

}  // namespace perfora
