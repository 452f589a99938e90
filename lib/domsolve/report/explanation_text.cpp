#include <algorithm>
#include <ostream>

#include "domsolve/report/explanation.hpp"
#include "domsolve/report/words.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

class TextWriter {
 public:
  TextWriter(std::ostream& out, const Batch& batch, std::size_t most_stores)
      : out_(out), batch_(batch), most_(most_stores) {}

  void summary(const Explanation& explanation) {
    const Order& order = batch_.orders[explanation.order];
    out_ << "Order " << printable(order.id);
    if (explanation.packages.empty()) {
      out_ << (order.lines.empty() ? " has no lines to ship.\n" : " does not ship.\n");
      return;
    }
    out_ << (explanation.unfulfilled.empty() ? " ships in full, in " : " ships in part, in ")
         << counted(size32(explanation.packages), "package") << ", at a cost of " << money_words(explanation.cost);
    if (explanation.revenue != 0) out_ << " on sales of " << money_words(explanation.revenue);
    out_ << ".\n";
  }

  void stores_compared(std::uint32_t count) {
    out_ << "The order is so large that each package is compared only with the " << count
         << " nearest stores, and a line that is not shipped lists at most as many.\n";
  }

  void package(const Explanation::Package& package) {
    std::vector<std::string> facts;
    if (package.km) facts.push_back(km_words(*package.km));
    if (package.method != kNone) facts.push_back(printable(batch_.methods[package.method]));
    if (package.days) facts.push_back(counted(*package.days, "day"));
    out_ << "\nFrom " << store_with(package.store, facts) << ": " << money_words(package.cost) << "\n";
    out_ << "  the package: " << money_words(package.package_cost) << "\n";
    for (const Explanation::Part& part : package.parts) {
      out_ << "  " << line_words(part.line, part.quantity) << ": " << money_words(part.cost) << "\n";
    }
    out_ << (package.passed_over.empty() ? "  No store is nearer or cheaper.\n" : "  Nearer or cheaper stores:\n");
    stores(package.passed_over, "    ");
  }

  void split(const Explanation::WhySplit& split) {
    out_ << "\nWhy it is split: " << split.text << "\n";
    stores(split.stores, "  ");
  }

  void missing(const Explanation::Missing& missing) {
    out_ << "\nNot shipped: " << line_words(missing.entry.line, missing.entry.quantity) << " ("
         << kReasonNames[static_cast<std::size_t>(missing.entry.reason)] << "). " << missing.text << "\n";
    stores(missing.stores, "  ");
  }

 private:
  [[nodiscard]] std::string line_words(LineIndex line, Quantity quantity) const {
    return "line " + printable(batch_.line_id(line)) + ", " + format_quantity(quantity) + " x " +
           printable(batch_.items[batch_.lines[line].item].id);
  }

  [[nodiscard]] std::string store_with(StoreIndex store, const std::vector<std::string>& facts) const {
    std::string text = printable(batch_.stores[store].id);
    for (const std::string& fact : facts) text += (&fact == facts.data() ? " (" : ", ") + fact;
    return facts.empty() ? text : text + ")";
  }

  void stores(const std::vector<Alternative>& alternatives, std::string_view indent) {
    for (const Alternative& alternative : std::span(alternatives).first(std::min(most_, alternatives.size()))) {
      std::vector<std::string> facts;
      if (alternative.km) facts.push_back(km_words(*alternative.km));
      if (alternative.cost) {
        const std::string cost = money_words(*alternative.cost);
        facts.push_back(alternative.joins ? "would add " + cost + " to its package" : "would cost " + cost);
      }
      out_ << indent << store_with(alternative.store, facts) << ":";
      const std::size_t shown = std::min(most_, alternative.obstacles.size());
      for (std::size_t index = 0; index < shown; ++index) {
        if (shown > 1) out_ << "\n" << indent << " ";
        out_ << " " << alternative.obstacles[index].text;
      }
      out_ << "\n";
      rest(alternative.obstacles.size(), std::string(indent) + "  ", "more reason");
    }
    rest(alternatives.size(), indent, "more store");
  }

  void rest(std::size_t total, std::string_view indent, std::string_view noun) {
    if (total <= most_) return;
    out_ << indent << "and " << counted(static_cast<double>(total - most_), noun) << " (see --all)\n";
  }

  std::ostream& out_;
  const Batch& batch_;
  std::size_t most_;
};

}  // namespace

void write_explanation_text(std::ostream& out, const Batch& batch, const Explanation& explanation,
                            std::size_t most_stores) {
  TextWriter writer(out, batch, most_stores);
  writer.summary(explanation);
  if (explanation.stores_compared) writer.stores_compared(*explanation.stores_compared);
  for (const Explanation::Package& package : explanation.packages) writer.package(package);
  if (explanation.split) writer.split(*explanation.split);
  for (const Explanation::Missing& missing : explanation.unfulfilled) writer.missing(missing);
}

}  // namespace domsolve
