#include "domsolve/nights/ahead/look_ahead.hpp"

#include "domsolve/model/errors.hpp"
#include "domsolve/nights/ahead/capacity.hpp"
#include "domsolve/nights/ahead/item_futures.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve::nights {
namespace {

using Clock = std::chrono::steady_clock;

struct ItemJob {
  ItemIndex item = 0;
  double lines = 0;
  ItemEffort effort;
};

// Futures go where they do most good for their cost: to items that tonight orders, and that have few lines to play.
void share_out(const Outlook& outlook, std::vector<ItemJob>& jobs, double work) {
  const auto work_of = [&](const ItemJob& job, double most_lines) {
    const double lines = job.lines + static_cast<double>(outlook.ordered[job.item].size());
    return ItemFutures::work(lines * std::min(1.0, most_lines / job.lines), outlook.of_item[job.item].size());
  };
  const auto least_work = [&](double most_lines) {
    double sum = 0;
    for (const ItemJob& job : jobs) sum += kLeastSweeps * work_of(job, most_lines);
    return sum;
  };
  double most_lines = 4096;
  while (most_lines > 64 && least_work(most_lines) > work / 2) most_lines /= 2;
  const auto need_of = [&](const ItemJob& job) {
    const double stake = 0.05 + static_cast<double>(outlook.ordered[job.item].size());
    return std::sqrt(stake / (1 + job.lines / 200) / work_of(job, most_lines));
  };
  double needed = 0;
  for (const ItemJob& job : jobs) needed += need_of(job) * work_of(job, most_lines);
  const double scale = std::max(work - least_work(most_lines), 0.0) / needed;
  const double most_futures = 4096 * std::max(1.0, work / kBaseWork / 16);
  for (ItemJob& job : jobs) {
    const double futures = kLeastSweeps + std::min(scale * need_of(job), std::min(most_futures, 1e6));
    job.effort = {static_cast<std::uint32_t>(futures), most_lines, futures * work_of(job, most_lines) / 4};
  }
}

// The futures of all items are played several times over, each time beside what the others' stock did the last time.
class Rounds {
 public:
  Rounds(Outlook& outlook, const AheadSettings& settings)
      : outlook_(outlook),
        settings_(settings),
        budget_(0, settings.deadline, nullptr),
        steps_(outlook.holdings.size()) {
    for (ItemIndex item = 0; item < outlook.of_item.size(); ++item) {
      const double lines = forecast_item(outlook, item).lines;
      if (lines > 0 && !outlook.of_item[item].empty()) jobs_.push_back({item, lines});
    }
    // The longest first, so that no thread is left with one at the end.
    std::ranges::stable_sort(jobs_, std::greater(), &ItemJob::lines);
    // A few orders say little of the map or of baskets, whatever the forecast allows for.
    const auto orders = static_cast<float>(outlook.sales.past_orders);
    trust_ = orders / (orders + 5);
  }

  // False if the deadline came first.
  bool play_all() {
    double work = settings_.effort * (kBaseWork + kWorkPerOrder * size32(outlook_.tonight.orders));
    if (settings_.deadline) work = std::min(work, nanoseconds_left() * thread_count() / 2);
    for (std::size_t round = 0; round < kRoundShares.size() && !jobs_.empty(); ++round) {
      const double before = nanoseconds_left();
      const double done = done_;
      if (!play(Random(settings_.model.seed, round), work * kRoundShares[round], kRoundShares[round])) return false;
      if (!settings_.deadline || round + 1 == kRoundShares.size()) continue;
      // At the pace of this round, with a margin.
      work *= 0.8 * nanoseconds_left() / (1 - done_) / (std::max(before - nanoseconds_left(), 1.0) / (done_ - done));
    }
    return true;
  }

  void list_steps(KeptStock& kept) {
    for (std::size_t holding = 0; holding < steps_.size(); ++holding) {
      if (!steps_[holding].empty()) kept.rows.emplace_back(outlook_.holdings[holding].row, std::move(steps_[holding]));
    }
  }

 private:
  [[nodiscard]] double nanoseconds_left() const {
    if (!settings_.deadline) return 0;
    return std::max(std::chrono::duration<double, std::nano>(*settings_.deadline - Clock::now()).count(), 0.0);
  }

  bool play(Random seeds, double work, double share) {
    constexpr std::uint32_t kReports = 16;
    if (budget_.must_stop()) return false;
    const bool gives_steps = settings_.deadline || done_ + share > 0.999;
    price_capacity(outlook_, work / 10, seeds.next());
    const SharedBaskets shared(outlook_, work / 5, seeds.next());
    share_out(outlook_, jobs_, work);
    std::vector<View> views = outlook_.views;
    PerThread<ItemFutures> players;
    const std::uint64_t seed = seeds.next();
    for (std::uint32_t first = 0; first < kReports; ++first) {
      for_chunks(
          chunk_count(size32(jobs_) - std::min(first, size32(jobs_)), kReports), 1, [&](std::uint32_t at, Range) {
            const ItemJob& job = jobs_[first + at * kReports];
            ItemFutures& futures = players.local(outlook_, shared);
            Random random(seed, job.item);
            if (budget_.must_stop() || !futures.learn(job.item, job.effort, budget_, views, random) || !gives_steps)
              return;
            const Range holdings = outlook_.of_item[job.item];
            for (std::uint32_t own = 0; own < holdings.size(); ++own)
              steps_[holdings.begin + own] = futures.steps(own, trust_);
          });
      if (budget_.must_stop()) return false;
      if (settings_.on_progress) settings_.on_progress(done_ + share * (first + 1) / kReports);
    }
    outlook_.views = std::move(views);
    done_ += share;
    return true;
  }

  Outlook& outlook_;
  const AheadSettings& settings_;
  RunBudget budget_;
  std::vector<ItemJob> jobs_;
  std::vector<std::vector<KeepStep>> steps_;  // by holding
  float trust_ = 1;
  double done_ = 0;
};

}  // namespace

void require_room_ahead(const Batch& batch) {
  if (batch.stores.size() <= kMostStoresAhead) return;
  throw InputError("stores: looking ahead takes at most " + std::to_string(kMostStoresAhead) + ", and there are " +
                   std::to_string(batch.stores.size()));
}

KeptStock look_ahead(const Batch& tonight, const History& history, const AheadSettings& settings) {
  if (settings.nights == 0) return {};
  const Sales sales = gather_sales(tonight, history);
  KeptStock kept{{}, sales.past_orders, sales.past_orders > 0 ? sales.past_nights : 0, sales.warnings};
  if (sales.past_orders == 0 || tonight.stores.empty()) return kept;
  Outlook outlook(tonight, sales, settings.model, std::min(settings.nights, kMostNightsAhead), settings.lost_sale);
  if (const double share = outlook.destinations.unreachable_share(); share > 0.1) {
    kept.warnings.push_back(
        "no store can serve " + std::to_string(std::lround(100 * share)) +
        "% of the history's orders on the batch's terms; they may lack a place, a postcode or a known method");
  }
  Rounds rounds(outlook, settings);
  if (!rounds.play_all()) {
    kept.warnings.emplace_back(
        "the time limit cut the forecast short, so its steps are rough, or missing for some items");
  }
  rounds.list_steps(kept);
  return kept;
}

void add_steps(Batch& batch, const KeptStock& kept) {
  for (const auto& [row, steps] : kept.rows) {
    const std::span<const KeepStep> own = batch.keep_of(row);
    std::vector<KeepStep> joined(own.begin(), own.end());
    joined.insert(joined.end(), steps.begin(), steps.end());
    batch.stock[row].keep = size32(batch.keeps);
    batch.keeps.push_back({size32(batch.keep_steps), size32(batch.keep_steps) + size32(joined)});
    batch.keep_steps.insert(batch.keep_steps.end(), joined.begin(), joined.end());
  }
}

}  // namespace domsolve::nights
