#include "io/json/case/formula.hpp"

#include <muParser.h>

#include <memory>

#include "core/error.hpp"

namespace perfora {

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
  bool assigns = false;
  for (std::size_t at = 0; (at = text.find('=', at + 1)) != std::string::npos;) {
    assigns = assigns || (text[at + 1] != '=' &&
                          std::string_view("<>!=").find(text[at - 1]) == std::string_view::npos);
  }
  if (parser.GetNumResults() != 1 || assigns) {
    throw InputError("\"{}\" must be one expression, with no = and with points for decimals.",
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
