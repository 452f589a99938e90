#include <algorithm>
#include <ostream>

#include "domsolve/report/explain/explanation.hpp"
#include "domsolve/report/explain/parcel_words.hpp"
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
    if (explanation.penalty != 0) out_ << ", with penalties of " << money_words(explanation.penalty);
    out_ << ".\n";
  }

  void stores_compared(std::uint32_t count) {
    out_ << "The order is so large that each package is compared only with the " << count
         << " nearest stores, and a line that is not shipped lists at most as many.\n";
  }

  void package(const Explanation::Package& package) {
    std::vector<std::string> facts;
    if (batch_.horizon_days > 0) facts.push_back("leaves on day " + std::to_string(package.day));
    if (package.km) facts.push_back(km_words(*package.km));
    if (package.method != kNone) facts.push_back(printable(batch_.methods[package.method]));
    if (package.days) facts.push_back(counted(*package.days, "day"));
    out_ << "\nFrom " << with_facts(batch_.stores[package.store].id, facts) << ": " << money_words(package.cost)
         << "\n";
    out_ << "  the package: " << money_words(package.package_cost) << "\n";
    for (const Explanation::Part& part : package.parts) {
      out_ << "  " << line_words(part.line, part.quantity) << ": " << money_words(part.cost) << "\n";
    }
    for (const ParcelChoice& choice : shown(package.parcels)) parcel(choice);
    rest(package.parcels.size(), "  ", "more parcel");
    for (const auto& [source, amount] : package.penalties) {
      out_ << "  Penalty for " << penalty_words(batch_, source) << ": " << money_words(amount) << "\n";
    }
    if (!package.why_several_parcels.empty()) out_ << "  Why several parcels: " << package.why_several_parcels << "\n";
    if (!package.why_not_sooner.empty()) {
      out_ << "  Why it waits:";
      obstacles(package.why_not_sooner, "  ");
    }
    out_ << (package.passed_over.empty() ? "  No store is nearer or cheaper.\n"
             : std::ranges::any_of(package.passed_over, &Alternative::assigned)
                 ? "  Nearer, cheaper or assigned stores:\n"
                 : "  Nearer or cheaper stores:\n");
    stores(package.passed_over, "    ");
  }

  void split(const Explanation::WhySplit& split) {
    out_ << "\nWhy it is split: " << split.text << "\n";
    stores(split.stores, "  ");
  }

  void missing(const Explanation::Missing& missing) {
    out_ << "\nNot shipped: " << line_words(missing.entry.line, missing.entry.quantity) << " ("
         << kReasonNames[static_cast<std::size_t>(missing.entry.reason)] << "). " << missing.text << "\n";
    if (missing.penalty != 0) {
      out_ << "  Penalty for " << penalty_words(batch_, kMoving) << ": " << money_words(missing.penalty) << "\n";
    }
    stores(missing.stores, "  ");
  }

  void kept(const Explanation::Kept& kept) {
    std::vector<std::string> items;
    for (const ItemIndex item : shown(kept.items)) items.push_back(printable(batch_.items[item].id));
    out_ << "\nKept for " << (kept.forecast ? "forecast orders: " : "later: ")
         << listed(items, kept.items.size() - items.size()) << " at " << printable(batch_.stores[kept.store].id)
         << ". That costs " << money_words(kept.cost) << " tonight.\n";
  }

 private:
  [[nodiscard]] std::string line_words(LineIndex line, Quantity quantity) const {
    const ItemIndex item = batch_.lines[line].item;
    std::vector<std::string> parts;
    for (const KitPart& part : batch_.parts_of(item)) {
      if (parts.size() < most_) parts.push_back(units_words(batch_, part.drawn_by(quantity), part.item));
    }
    return "line " + printable(batch_.line_id(line)) + ", " + units_words(batch_, quantity, item) +
           (parts.empty() ? "" : " (made of " + listed(parts, batch_.parts_of(item).size() - parts.size()) + ")");
  }

  static std::string with_facts(const std::string& id, const std::vector<std::string>& facts) {
    std::string text = printable(id);
    for (const std::string& fact : facts) text += (&fact == facts.data() ? " (" : ", ") + fact;
    return facts.empty() ? text : text + ")";
  }

  template <class Entry>
  [[nodiscard]] std::span<const Entry> shown(const std::vector<Entry>& entries) const {
    return std::span(entries).first(std::min(most_, entries.size()));
  }

  [[nodiscard]] std::vector<std::string> carriage_facts(std::uint32_t service, std::uint32_t zone, double days) const {
    if (zone == kNone) return {};
    return {"zone " + printable(batch_.services[service].zone_prices[zone].name), counted(days, "day")};
  }

  [[nodiscard]] const std::string& service_id(std::uint32_t service) const {
    return batch_.methods[batch_.services[service].name];
  }

  void parcel(const ParcelChoice& choice) {
    const Bill& bill = choice.terms.bill;
    out_ << "  " << counted(static_cast<double>(choice.copies), "parcel") << carton_words(batch_, bill.carton) << " by "
         << with_facts(service_id(choice.service), carriage_facts(choice.service, choice.zone, choice.days)) << ": "
         << money_words(bill.charge.cost) << (choice.copies > 1 ? " each\n" : "\n");
    for (const std::string& sentence : parcel_sentences(batch_, choice, most_)) out_ << "    " << sentence << "\n";
    if (bill.carton != kNone && choice.other_cartons.empty()) out_ << "    No carton is smaller or as cheap.\n";
    for (const ParcelChoice::Offer& other : shown(choice.other_cartons)) {
      offer("carton " + batch_.cartons[other.carton].id, {}, other);
    }
    rest(choice.other_cartons.size(), "    ", "more carton");
    for (const ParcelChoice::Offer& other : shown(choice.others)) {
      std::vector<std::string> facts = carriage_facts(other.service, other.zone, other.days);
      if (other.carton != kNone) facts.push_back("carton " + printable(batch_.cartons[other.carton].id));
      offer(service_id(other.service), std::move(facts), other);
    }
    rest(choice.others.size(), "    ", "more service");
  }

  void offer(const std::string& name, std::vector<std::string> facts, const ParcelChoice::Offer& other) {
    if (other.bill) facts.push_back("would cost " + money_words(other.bill->charge.cost));
    out_ << "    " << with_facts(name, facts) << ": " << other.why_not.text << "\n";
  }

  void stores(const std::vector<Alternative>& alternatives, std::string_view indent) {
    for (const Alternative& alternative : shown(alternatives)) {
      std::vector<std::string> facts;
      if (alternative.assigned) facts.emplace_back("assigned");
      if (alternative.km) facts.push_back(km_words(*alternative.km));
      if (alternative.charge) {
        const std::string cost = money_words(alternative.charge->cost);
        facts.push_back(alternative.joins ? "would add " + cost + " to its package" : "would cost " + cost);
        if (alternative.day > 0) facts.back() += " on day " + std::to_string(alternative.day);
      }
      out_ << indent << with_facts(batch_.stores[alternative.store].id, facts) << ":";
      obstacles(alternative.obstacles, indent);
    }
    rest(alternatives.size(), indent, "more store");
  }

  // One goes on the line that has begun, and several go below it.
  void obstacles(const std::vector<Obstacle>& all, std::string_view indent) {
    for (const Obstacle& obstacle : shown(all)) {
      if (shown(all).size() > 1) out_ << "\n" << indent << " ";
      if (const std::optional<Range>& days = obstacle.days) {
        out_ << (days->size() == 1 ? " Day " : " Days ") << days->begin;
        out_ << (days->size() == 1 ? ":" : " to " + std::to_string(days->end - 1) + ":");
      }
      out_ << " " << obstacle.text;
    }
    out_ << "\n";
    rest(all.size(), std::string(indent) + "  ", "more reason");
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
  for (const Explanation::Kept& kept : explanation.kept) writer.kept(kept);
}

}  // namespace domsolve
