// The loops that a solve spends its time in, each on one thread. Items are lines, unless a case says otherwise.
#include <benchmark/benchmark.h>

#include <numeric>
#include <sstream>

#include "domsolve/check/check.hpp"
#include "domsolve/formats/batch_reader.hpp"
#include "domsolve/formats/batch_writer.hpp"
#include "domsolve/formats/plan_writer.hpp"
#include "domsolve/generate/generate.hpp"
#include "domsolve/solver/lp/configuration_lp.hpp"
#include "domsolve/solver/search/chain.hpp"
#include "domsolve/solver/search/in_turn.hpp"
#include "domsolve/solver/search/repair.hpp"
#include "domsolve/solver/solve.hpp"

namespace domsolve {
namespace {

// A batch with prices, shortlists and an order-by-order plan.
struct Night {
  Night() {
    Phase phase(budget, 1, {.most_work = 1e9});
    std::iota(orders.begin(), orders.end(), 0);
    lp.start(phase, false);
    lp.find_prices(phase, false);
    plan_in_turn(problem, state, orders, lp.prices(), {.price_share = 1}, phase);
  }

  const Batch batch = generate_batch({.orders = 10'000, .stores = 50});
  const Problem problem{batch, {}};
  std::vector<OrderIndex> orders = std::vector<OrderIndex>(batch.orders.size());
  RunBudget budget = RunBudget::unlimited();
  ConfigurationLp lp{problem, {}};
  State state{problem};
  const Plan plan = solve(batch, {.model = {.algorithm = Algorithm::greedy}});
};

Night& night() {
  static Night shared;
  return shared;
}

template <class Step>
void time_steps(benchmark::State& timer, std::size_t items_a_step, const Step& step) {
  with_threads(1, [&] {
    while (timer.KeepRunning()) benchmark::DoNotOptimize(step());
  });
  timer.SetItemsProcessed(timer.iterations() * static_cast<std::int64_t>(items_a_step));
}

OrderProblem random_order(std::uint32_t lines, std::uint32_t stores, Random& random) {
  OrderProblem order;
  for (std::uint32_t store = 0; store < stores; ++store) order.sources.push_back({6 + 4 * random.uniform()});
  for (std::uint32_t line = 0; line < lines; ++line) {
    const std::uint32_t first = size32(order.offers);
    for (std::uint32_t store = 0; store < stores; ++store) {
      if (random.chance(0.4)) order.offers.push_back({3 * random.uniform(), 1, store, 0});
    }
    order.demands.push_back({{first, size32(order.offers)}, 1, 100});
  }
  return order;
}

void solve_one_order(benchmark::State& timer) {
  const auto lines = static_cast<std::uint32_t>(timer.range(0));
  Random random(1);
  // Too many for the branch predictor to learn.
  std::vector<OrderProblem> orders(256);
  for (OrderProblem& order : orders) order = random_order(lines, static_cast<std::uint32_t>(timer.range(1)), random);
  OrderSolver solver;
  std::size_t next = 0;
  time_steps(timer, lines, [&] { return solver.solve(orders[next++ % orders.size()], 30).cost; });
}
BENCHMARK(solve_one_order)->ArgNames({"lines", "stores"})->ArgsProduct({{1, 3, 7, 8, 100}, {24, 200}});

void price_shortlists(benchmark::State& timer) {
  const Night& tonight = night();
  Pricer pricer(tonight.problem);
  time_steps(timer, tonight.batch.lines.size(), [&] {
    double total = 0;
    for (const OrderIndex order : tonight.orders) {
      const Menu menu = tonight.lp.shortlists().menu(order);
      total += pricer.price(order, menu, tonight.lp.prices(), {}).cost;
    }
    return total;
  });
}
BENCHMARK(price_shortlists)->Unit(benchmark::kMillisecond);

void bound_over_all_stores(benchmark::State& timer) {
  const Night& tonight = night();
  time_steps(timer, tonight.batch.lines.size(),
             [&] { return price_all_orders(tonight.problem, tonight.lp.prices(), tonight.budget, {}); });
}
BENCHMARK(bound_over_all_stores)->Unit(benchmark::kMillisecond);

// Items are chains.
void try_chain(benchmark::State& timer) {
  Night& tonight = night();
  Phase phase(tonight.budget, 1);
  const ConfigurationLp& lp = tonight.lp;
  const double scale = lp.scales().line;
  const Candidates candidates(tonight.problem, lp.shortlists(), lp.prices(), scale, phase);
  const SearchContext context{tonight.problem, tonight.state, lp.shortlists(), lp.prices(), candidates, scale};
  Chain chain(context);
  Random random(1);
  time_steps(timer, 1,
             [&] { return chain.run(random.below(size32(tonight.batch.lines)), {.most_loss = 0.2 * scale}, random); });
}
BENCHMARK(try_chain);

void read_batch_json(benchmark::State& timer) {
  std::stringstream json;
  write_batch(json, night().batch);
  time_steps(timer, night().batch.lines.size(), [&] {
    json.clear();
    return read_batch(json.seekg(0));
  });
  timer.SetBytesProcessed(timer.iterations() * std::ssize(json.view()));
}
BENCHMARK(read_batch_json)->Unit(benchmark::kMillisecond);

void write_plan_json(benchmark::State& timer) {
  const Night& tonight = night();
  time_steps(timer, tonight.batch.lines.size(), [&] {
    std::ostringstream json;
    write_plan(json, tonight.batch, tonight.plan);
    return json.view().size();
  });
}
BENCHMARK(write_plan_json)->Unit(benchmark::kMillisecond);

void check_whole_plan(benchmark::State& timer) {
  const Night& tonight = night();
  time_steps(timer, tonight.batch.lines.size(), [&] { return check_plan(tonight.batch, tonight.plan); });
}
BENCHMARK(check_whole_plan)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace domsolve
