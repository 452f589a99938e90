#include "support/random_batch.hpp"

#include <initializer_list>

#include "domsolve/util/random.hpp"
#include "support/batches.hpp"

namespace domsolve {
namespace {

using Text = std::string;
using Choices = std::initializer_list<const char*>;

constexpr double kMostPlans = 3e5;

class Writer {
 public:
  Writer(std::uint64_t seed, const Model& model, Rules rules)
      : random_(seed), cuts_lines_(model.split == Split::units), rules_(rules) {}

  // Calls are sequenced one to a statement, so that every compiler draws in the same order.
  Text batch() {
    Text text = "{\"stores\":" + list(stores_, [this](std::uint32_t index) { return store(index); });
    text += ",\"items\":" + list(items_, [this](std::uint32_t index) {
              return "{\"id\":" + id('k', index) + key(0.5, "weight_kg", {"0.2", "3"}) + "}";
            });
    text += ",\"rates\":" +
            list(rules_ == Rules::none ? 1 : 1 + random_.below(3), [this](std::uint32_t) { return rate(); });
    text += ",\"inventory\":" + list(stores_ * items_, [this](std::uint32_t index) { return stock(index); });
    return text + ",\"orders\":" + list(1 + random_.below(6), [this](std::uint32_t index) { return order(index); }) +
           "}";
  }

 private:
  static Text id(char prefix, std::uint32_t index) { return Text{'"', prefix} + std::to_string(index) + '"'; }

  // Leaves out the elements that come back empty.
  template <class Element>
  Text list(std::uint32_t count, const Element& element) {
    Text text;
    for (std::uint32_t index = 0; index < count; ++index) {
      const Text next = element(index);
      text += text.empty() || next.empty() ? next : "," + next;
    }
    return "[" + text + "]";
  }

  Text one_of(Choices choices) { return choices.begin()[random_.below(size32(choices))]; }
  Text key(double probability, const Text& name, Choices choices) {
    return random_.chance(probability) ? ",\"" + name + "\":" + one_of(choices) : "";
  }
  Text route_rule(const Text& name, Choices choices) {
    return key(rules_ == Rules::none ? 0 : rule_chance_, name, choices);
  }
  Text hard_rule(const Text& name, Choices choices) {
    return key(rules_ == Rules::all ? 2 * rule_chance_ : 0, name, choices);
  }

  Text money(const Text& name, std::uint32_t usual, double negative_chance = 0) {
    Text text = ",\"" + name + (random_.chance(negative_chance) ? "\":-" : "\":");
    if (wild_costs_ && random_.chance(0.5)) return text + one_of({"0", "0.0001", "0.003", "70000", "2e6", "1e9"});
    text += std::to_string(random_.below(usual + 1));
    return whole_costs_ ? text : text + "." + std::to_string(random_.below(100));
  }

  Text place() {
    if (random_.chance(0.03)) return "";
    const Text lat = ",\"lat\":" + std::to_string(40 + random_.below(5));
    return lat + ",\"lon\":" + std::to_string(random_.below(5));
  }

  Text filter() {
    Text text = route_rule("allowed_stores", {R"(["s0"])", R"(["s0","s1"])", R"(["s1"])", "[]"});
    return text += route_rule("excluded_stores", {R"(["s0"])", R"(["s1"])"});
  }

  Text store(std::uint32_t index) {
    Text text = "{\"id\":" + id('s', index) + place();
    text += money("package_cost", 8);
    text += money("unit_cost", 1);
    text += route_rule("enabled", {"false", "true", "true"});
    text += route_rule("max_km", {"250", "450"});
    text += route_rule("handling_days", {"1", "2"});
    text += hard_rule("max_packages", {"0", "1", "1", "2", "3"});
    return text + hard_rule("max_units", {"0.004", "1", "2", "2.5", "4", "6"}) + "}";
  }

  Text rate() {
    Text text = "{\"meta\":0" + money("package_cost", 4);
    text += key(whole_costs_ ? 0 : 0.7, "package_cost_per_km", {"0.002", "0.02"});
    text += key(whole_costs_ ? 0 : 0.3, "unit_cost_per_km", {"0.001"});
    text += route_rule("kg_cost", {"0.5"});
    text += route_rule("max_km", {"200", "400"});
    text += route_rule("method", {"\"air\"", "\"road\""});
    return text + route_rule("days", {"1", "3"}) + "}";
  }

  Text stock(std::uint32_t index) {
    if (random_.chance(0.2)) return "";
    Text text = "{\"store\":" + id('s', index % stores_) + ",\"item\":" + id('k', index / stores_);
    text += decimals_ && random_.chance(0.5) ? key(1, "quantity", {"0.002", "0.005", "0.5", "1.003", "2.5", "3.75"})
            : thin_stock_                    ? key(1, "quantity", {"0", "1", "1", "2", "2", "3"})
                                             : key(1, "quantity", {"2", "3", "4", "5", "7", "1000000"});
    text += route_rule("safety_stock", {"1", "2"});
    return text + (rules_ != Rules::none && random_.chance(rule_chance_) ? money("unit_cost", 12, 0.6) : "") + "}";
  }

  Text lane(std::uint32_t store) {
    if (random_.chance(0.2)) return "";
    Text text = "{\"store\":" + id('s', store) + money("package_cost", 9);
    text += money("unit_cost", 3, 0.2);
    return text + (random_.chance(0.3) ? ",\"item_costs\":{" + money("k0", 4, 0.3).substr(1) + "}" : "") + "}";
  }

  // Once the batch has as many plans as brute force can try, it gets no more lines.
  Text line() {
    const Text quantity = !decimals_ || random_.chance(0.5) ? one_of({"1", "1", "1", "2", "2", "3"})
                          : cuts_lines_                     ? one_of({"0.001", "0.002", "0.003"})
                                                            : one_of({"0.002", "0.5", "1.25", "2.5", "999999"});
    const int pieces = cuts_lines_ ? quantity.back() - '0' : 1;
    double ways = 1;
    for (int piece = 1; piece <= pieces; ++piece) ways *= (stores_ + piece) / static_cast<double>(piece);
    if (plans_ * ways > kMostPlans) return "";
    plans_ *= ways;
    Text text = "{\"item\":" + id('k', random_.below(items_)) + ",\"quantity\":" + quantity;
    text += money("price", 14, 0.03);
    return text + (random_.chance(0.5) ? filter() : "") + "}";
  }

  Text order(std::uint32_t index) {
    Text text = "{\"id\":" + id('o', index) + place();
    text += ",\"lines\":" + list(1 + random_.below(3), [this](std::uint32_t) { return line(); });
    if (random_.chance(0.3)) text += ",\"lanes\":" + list(stores_, [this](std::uint32_t store) { return lane(store); });
    text += filter();
    text += route_rule("max_km", {"300", "500"});
    text += route_rule("method", {"\"road\""});
    text += route_rule("max_days", {"1", "3"});
    text += hard_rule("max_packages", {"1", "1", "2", "2", "0"});
    text += hard_rule("split", {"\"none\"", "\"lines\"", "\"units\""});
    text += hard_rule("whole", {"true"});
    return text + hard_rule("priority", {"0.1", "0.3333333333333333", "2", "2.5", "10", "1000"}) + "}";
  }

  Random random_;
  bool cuts_lines_;
  Rules rules_;
  std::uint32_t stores_ = 2 + random_.below(3);
  std::uint32_t items_ = 1 + random_.below(4);
  bool thin_stock_ = random_.chance(0.5);
  bool decimals_ = random_.chance(0.3);
  bool wild_costs_ = random_.chance(0.2);
  bool whole_costs_ = random_.chance(0.2);
  double rule_chance_ = 0.2 * random_.uniform();
  double plans_ = 1;
};

}  // namespace

std::string RandomCase::command() const {
  return "echo '" + json + "' | domsolve solve --objective " +
         Text(kObjectiveNames[static_cast<int>(model.objective)]) + " --split " +
         Text(kSplitNames[static_cast<int>(model.split)]) + (model.whole_orders ? " --whole-orders" : "") +
         " --algorithm " + Text(kAlgorithmNames[static_cast<int>(model.algorithm)]) + " --seed " +
         std::to_string(model.seed);
}

RandomCase random_case(std::uint64_t seed, Rules rules) {
  const Model model{.objective = static_cast<Objective>(seed % 2),
                    .split = static_cast<Split>(seed / 2 % 3),
                    .whole_orders = seed / 6 % 3 == 0,
                    .seed = seed};
  const Text json = Writer(seed, model, rules).batch();
  return {model, json, batch_from(json)};
}

}  // namespace domsolve
