// JSON as people write it. For this folder's own files only.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace perfora {

using Json = nlohmann::ordered_json;

// Allows comments and trailing commas. Throws InputError on bad syntax, on a key given twice and
// on nesting past the limit.
Json parse_json(std::string text);

// Makes the change PATH=JSON, which `flag` gave. The path's parts are keys, or places in a list
// from 0.
void apply_change(Json& document, std::string_view change, std::string_view flag);

}  // namespace perfora
