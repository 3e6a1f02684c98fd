#include "io/json/case/formula.hpp"

#include <muParser.h>

#include <memory>
#include <vector>

#include "core/error.hpp"

namespace perfora {
namespace {

struct OperatorUse {
  bool assigns = false;  // "x=1"
  bool chains = false;   // "20<x<40", which compares the 0 or 1 of 20<x with 40
};

// The text must be one that muParser has accepted.
OperatorUse operators_in(std::string_view text) {
  OperatorUse use;
  std::vector<int> comparisons{0};  // in the present term, for each open bracket
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    const bool equals_follows = text.substr(at + 1).starts_with('=');
    if (c == '(') {
      comparisons.push_back(0);
    } else if (c == ')' && comparisons.size() > 1) {
      comparisons.pop_back();
    } else if (std::string_view("&|?:,").find(c) != std::string_view::npos) {
      comparisons.back() = 0;
    } else if (c == '=' && !equals_follows) {
      use.assigns = true;
    } else if (std::string_view("<>=!").find(c) != std::string_view::npos) {
      if (equals_follows) ++at;
      ++comparisons.back();
      use.chains = use.chains || comparisons.back() > 1;
    }
  }
  return use;
}

}  // namespace

std::function<double(Point)> parse_formula(const std::string& text, const std::string& key) {
  struct Formula {
    Point at;
    mu::Parser parser;
  };
  const auto formula = std::make_shared<Formula>();
  mu::Parser& parser = formula->parser;
  try {
    parser.DefineVar("x", &formula->at.x);
    parser.DefineVar("y", &formula->at.y);
    parser.DefineConst("pi", pi);
    parser.DefineFun("pow", static_cast<double (*)(double, double)>(std::pow));
    parser.DefineFun("hypot", static_cast<double (*)(double, double)>(std::hypot));
    parser.SetExpr(text);
    parser.Eval();
  } catch (const mu::ParserError& error) {
    throw InputError("\"{}\" is not a formula in x and y: {}", text, error.GetMsg());
  }
  // muParser would take "1,5" for two results and give the last, and "x=1" for an assignment.
  const OperatorUse use = operators_in(text);
  if (parser.GetNumResults() != 1 || use.assigns) {
    throw InputError("\"{}\" must be one expression, with no = and with points for decimals.",
                     text);
  }
  if (use.chains) {
    throw InputError(
        "\"{}\" has one comparison straight after another. Join them with &&, as in 20<x && x<40.",
        text);
  }
  return [formula, key, text](Point p) {
    formula->at = p;
    const double value = formula->parser.Eval();
    if (std::abs(value) < 1e30) return value;
    throw InputError("{}: \"{}\" is not finite at {}. Mend the formula.", key, text, to_string(p));
  };
}

}  // namespace perfora
