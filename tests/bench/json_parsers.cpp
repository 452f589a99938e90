// The scanner against nlohmann's parser, each alone and on one thread, on a batch of 40 MB.
#include <benchmark/benchmark.h>

#include <sstream>

#include "domsolve/formats/batch_writer.hpp"
#include "domsolve/formats/json_remainder.hpp"
#include "domsolve/generate/generate.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

struct IdleHandler final : JsonHandler {
  bool begin(Container /*container*/) override { return true; }
  void end() override {}
  bool key(std::string_view /*name*/) override { return true; }
  void value(const Scalar& /*value*/) override {}
};

void time_parser(benchmark::State& timer, void (*parse)(JsonText&, JsonHandler&)) {
  std::stringstream json;
  write_batch(json, generate_batch({.orders = 100'000, .stores = 200}));
  with_threads(1, [&] {
    while (timer.KeepRunning()) {
      json.clear();
      JsonText text(json.seekg(0), {});
      IdleHandler handler;
      parse(text, handler);
    }
  });
  timer.SetBytesProcessed(timer.iterations() * std::ssize(json.view()));
}

void parse_by_scanner(JsonText& text, JsonHandler& handler) { parse_json(text, handler); }

void parse_by_nlohmann(JsonText& text, JsonHandler& handler) {
  JsonEvents events(handler);
  parse_remainder({}, text, events);
}

BENCHMARK_CAPTURE(time_parser, scanner, parse_by_scanner)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(time_parser, nlohmann, parse_by_nlohmann)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace domsolve
