#include "domsolve/solver/rounding/matching.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <tuple>

#include "domsolve/model/errors.hpp"

namespace domsolve {
namespace {

// Keeps a price on each slot at which every matched job sits on its cheapest edge, so Dijkstra's search applies.
class Matcher {
 public:
  Matcher(std::uint32_t job_count, std::uint32_t slot_count, const std::vector<MatchingEdge>& edges)
      : edges_(edges), first_edge_(job_count + 1), edge_of_(job_count, kNone), slots_(slot_count) {
    for (const MatchingEdge& edge : edges) ++first_edge_[edge.job + 1];
    std::partial_sum(first_edge_.begin(), first_edge_.end(), first_edge_.begin());
  }

  std::vector<std::uint32_t> run() {
    for (std::uint32_t job = 0; job < edge_of_.size(); ++job) {
      const std::uint32_t free_slot = nearest_free_slot(job);
      raise_prices(slots_[free_slot].distance);
      shift_jobs(free_slot);
    }
    return edge_of_;
  }

 private:
  struct Slot {
    std::uint32_t job = kNone;
    double price = 0;
    double distance = kInfinity;
    std::uint32_t reached_by = kNone;  // an edge
    bool settled = false;
  };

  void reach_from(std::uint32_t job, double distance) {
    for (std::uint32_t edge = first_edge_[job]; edge < first_edge_[job + 1]; ++edge) {
      Slot& slot = slots_[edges_[edge].slot];
      const double through = distance + edges_[edge].cost + slot.price;
      if (slot.settled || through >= slot.distance) continue;
      if (slot.distance == kInfinity) reached_.push_back(edges_[edge].slot);
      slot.distance = through;
      slot.reached_by = edge;
      queue_.emplace_back(through, slot.job != kNone, edges_[edge].slot);
      std::ranges::push_heap(queue_, std::greater());
    }
  }

  std::uint32_t nearest_free_slot(std::uint32_t job) {
    queue_.clear();
    reach_from(job, 0);
    while (!queue_.empty()) {
      std::ranges::pop_heap(queue_, std::greater());
      const auto [distance, taken, index] = queue_.back();
      queue_.pop_back();
      Slot& slot = slots_[index];
      if (slot.settled) continue;
      if (!taken) return index;
      slot.settled = true;
      reach_from(slot.job, distance - edges_[edge_of_[slot.job]].cost - slot.price);
    }
    throw InternalError("the rounding found no slot for a line");
  }

  void raise_prices(double path_length) {
    for (const std::uint32_t index : reached_) {
      Slot& slot = slots_[index];
      if (slot.settled) slot.price += path_length - slot.distance;
      slot.settled = false;
      slot.distance = kInfinity;
    }
    reached_.clear();
  }

  void shift_jobs(std::uint32_t slot) {
    while (slot != kNone) {
      const std::uint32_t edge = slots_[slot].reached_by;
      const std::uint32_t job = edges_[edge].job;
      slots_[slot].job = job;
      slot = edge_of_[job] == kNone ? kNone : edges_[edge_of_[job]].slot;
      edge_of_[job] = edge;
    }
  }

  const std::vector<MatchingEdge>& edges_;
  std::vector<std::uint32_t> first_edge_;
  std::vector<std::uint32_t> edge_of_;
  std::vector<Slot> slots_;
  std::vector<std::uint32_t> reached_;
  std::vector<std::tuple<double, bool, std::uint32_t>> queue_;  // at equal distance, a free slot ends the search
};

}  // namespace

std::vector<std::uint32_t> least_cost_matching(std::uint32_t job_count, std::uint32_t slot_count,
                                               const std::vector<MatchingEdge>& edges) {
  return Matcher(job_count, slot_count, edges).run();
}

}  // namespace domsolve
