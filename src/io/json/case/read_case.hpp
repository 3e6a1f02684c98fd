#pragma once

#include "plate/model/case.hpp"

namespace perfora {

// The case in a file, after the `changes` of --set and the `varied` of --vary, each PATH=JSON.
// Throws InputError, naming the file, the key, the cause and the mend.
Case read_case(const Path& path, const Names& changes = {}, const Names& varied = {});

// The same from text. Files that it names are sought beside `path`.
Case parse_case(const std::string& text, const Path& path = "case.json", const Names& changes = {},
                const Names& varied = {});

// Runs `work`, and puts the name of a case's file before any complaint about the input.
void blaming_case(const Path& path, const std::function<void()>& work);

}  // namespace perfora
