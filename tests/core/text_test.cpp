#include "core/text.hpp"

#include "core/decode.hpp"
#include "core/options.hpp"
#include "support/testing.hpp"

namespace perfora::testing {

TEST_CASE("a number is the whole token or nothing") {
  CHECK(parse_number(" +3 ") == 3.0);
  CHECK(parse_number("1.5D+03") == 1500.0);
  CHECK(parse_number("-.1E+01") == -1.0);
  CHECK(parse_number("1e-999") == 0.0);
  for (const char* text : {"4,5", "nan", "inf", "1e999", "", "1 2", "+-1", "1d", "0x10"}) {
    CHECK_MESSAGE(!parse_number(text), text);
  }
}

TEST_CASE("sizes are read and shown in powers of 1024") {
  CHECK(parse_bytes("685KB") == 685 * 1024);
  CHECK(parse_bytes("1.5 GiB") == 1536 * 1024 * 1024);
  CHECK(parse_bytes("4096") == 4096);
  CHECK(!parse_bytes("much"));
  CHECK(format_bytes(1536) == "1.5 KB");
  CHECK(with_commas(1084059) == "1,084,059");
}

TEST_CASE("users' text stays text") {
  CHECK(escape_markup("<a & \"b\">") == "&#60;a &#38; &#34;b&#34;&#62;");
  CHECK(escape_csv("=1+1") == "'=1+1");
  CHECK(escape_csv("a,\"b\"") == "\"a,\"\"b\"\"\"");
  CHECK(escape_csv("bore.1") == "bore.1");
}

TEST_CASE("options are checked against what the method takes") {
  const std::vector<OptionSpec> known = {{"omega", OptionSpec::Kind::number, "1", "", 0, 2},
                                         {"steps", OptionSpec::Kind::count, "auto", ""}};
  const Options options(parse_spec("ssor:omega=1.2"), known);
  CHECK(options.number("omega") == 1.2);
  CHECK(!options.count("steps"));

  const auto refusal = [&](const char* spec) {
    return message_of<InputError>([&] { return Options(parse_spec(spec), known); });
  };
  check_contains(refusal("ssor:omga=1"), "Did you mean \"omega\"?");
  check_contains(refusal("ssor:omega=2"), "below 2");
  check_contains(refusal("ssor:steps=2.5"), "whole number");
  check_contains(refusal("ssor:omega=1,omega=1"), "twice");
  check_contains(refusal("ssor:omega"), "no value");
}

TEST_CASE("only strict UTF-8 passes, and markup is always that") {
  CHECK(is_utf8("aØ⌀\xF0\x9F\x94\xA9"));
  for (const char* bytes : {"\xFF", "\xC3", "\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\x80"})
    CHECK(!is_utf8(bytes));
  CHECK(escape_markup("caf\xE9") == "café");
}

TEST_CASE("an option's value may be a list") {
  const Spec spec = parse_spec("petsc:pc_composite_pcs=ilu,jacobi,ksp_view=");
  CHECK(spec.options.at("pc_composite_pcs") == "ilu,jacobi");
  CHECK(spec.options.size() == 2);
  CHECK_THROWS_AS(parse_spec("cg:tolerance"), InputError);
}

}  // namespace perfora::testing
