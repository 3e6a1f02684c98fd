#pragma once

#include <doctest/doctest.h>

#include <optional>
#include <string>

#include "core/files.hpp"

namespace perfora::testing {

// Equal to any number within the fraction `tolerance` of `value`.
inline doctest::Approx near(double value, double tolerance) {
  return doctest::Approx(value).epsilon(tolerance).scale(0);
}

// The message of the error of that type that `action` throws; the test fails if there is none.
template <class Thrown, class Action>
std::string message_of(Action action) {
  try {
    action();
  } catch (const Thrown& error) {
    return error.what();
  }
  FAIL_CHECK("nothing was thrown");
  return {};
}

// Fails the test, showing both, unless `text` holds `part`.
void check_contains(std::string_view text, std::string_view part);

// A file of the project, such as "cases/strip-with-hole.json".
Path project_file(const Path& relative);

// A file under PERFORA_TEST_DATA. Without that variable: nothing, and a note that the test skips.
std::optional<Path> public_data(const Path& relative);

}  // namespace perfora::testing
