#include "domsolve/solver/mip/tree.hpp"

#include <algorithm>
#include <optional>

#include "domsolve/solver/mip/branching.hpp"

namespace domsolve {
namespace {

// The search ends where its nodes would take more memory than this.
constexpr std::size_t kMostBytes = std::size_t{256} << 20;

class Tree {
 public:
  Tree(const IntegerProgram& program, Relaxation& relaxation, Domain& domain, Incumbent& incumbent, Budget& budget)
      : variable_count_(size32(program.variables)),
        relaxation_(relaxation),
        domain_(domain),
        incumbent_(incumbent),
        budget_(budget),
        brancher_(program, relaxation, domain, incumbent, budget),
        root_mark_(domain.mark()) {}

  void search(Real bound) {
    dive({.branch = {.change = {0, domain_[0]}, .bound = bound}, .parent_bound = bound});
    while (!open_.empty()) {
      std::ranges::pop_heap(open_, later);
      const Node node = std::move(open_.back());
      open_.pop_back();
      bytes_ -= sizeof(Node) + node.basis.size();
      if (given_up(node.branch.bound)) continue;
      return_to(node.parent);
      relaxation_.restore(node.basis);
      dive(node);
    }
  }

 private:
  // A node that has been branched on.
  struct Fork {
    std::uint32_t parent = kNone;
    std::vector<BoundChange> changes;  // from its parent
  };
  struct Node {
    std::uint32_t parent = kNone;  // of forks_
    Branch branch;
    Real parent_bound = 0;
    Basis basis;  // the parent's
  };

  static bool later(const Node& one, const Node& other) {
    return std::pair(one.branch.bound, other.parent) > std::pair(other.branch.bound, one.parent);
  }

  bool given_up(Real bound) {
    if (!incumbent_.rules_out(bound) && !budget_.exhausted() && bytes_ < kMostBytes) return false;
    incumbent_.set_aside(bound);
    return true;
  }

  void return_to(std::uint32_t fork) {
    domain_.undo_to(root_mark_);
    for (; fork != kNone; fork = forks_[fork].parent) domain_.replay(forks_[fork].changes);
  }

  void dive(const Node& first) {
    for (std::optional<Node> node = first; node && !given_up(node->branch.bound);) node = expand(*node);
  }

  // With every variable fixed, the one point left is judged exactly.
  bool settled_as_point() {
    std::vector<double> point;
    for (std::uint32_t variable = 0; variable < variable_count_; ++variable) {
      if (!domain_[variable].fixed()) return false;
      point.push_back(static_cast<double>(domain_[variable].lower));
    }
    incumbent_.offer(point);
    return true;
  }

  // Returns the child to go on with.
  std::optional<Node> expand(const Node& node) {
    const std::size_t mark = domain_.mark();
    if (!domain_.narrow(node.branch.change) || !domain_.propagate() || settled_as_point()) return std::nullopt;
    const Real lp_bound = relaxation_.solve(domain_);
    const Real bound = std::max(lp_bound, node.branch.bound);
    brancher_.record(node.branch, std::min(bound, incumbent_.value()) - node.parent_bound);
    const std::vector<double> point = relaxation_.values();
    incumbent_.offer(point);
    if (given_up(bound)) return std::nullopt;
    incumbent_.fix_by_reduced_costs(relaxation_, lp_bound, domain_, false);
    if (!domain_.propagate() || settled_as_point()) return std::nullopt;

    Basis basis = relaxation_.basis();
    const auto [first, second] = brancher_.choose(point, basis, bound);
    const std::uint32_t fork = size32(forks_);
    forks_.push_back({node.parent, domain_.changes_since(mark)});
    bytes_ += sizeof(Fork) + sizeof(BoundChange) * forks_.back().changes.size() + sizeof(Node) + basis.size();
    open_.push_back({fork, second, bound, std::move(basis)});
    std::ranges::push_heap(open_, later);
    return Node{fork, first, bound, {}};
  }

  std::uint32_t variable_count_;
  Relaxation& relaxation_;
  Domain& domain_;
  Incumbent& incumbent_;
  Budget& budget_;
  Brancher brancher_;
  std::size_t root_mark_;
  std::vector<Fork> forks_;
  std::vector<Node> open_;  // a heap
  std::size_t bytes_ = 0;
};

}  // namespace

void search_tree(const IntegerProgram& program, Relaxation& relaxation, Domain& domain, Real bound,
                 Incumbent& incumbent, Budget& budget) {
  Tree(program, relaxation, domain, incumbent, budget).search(bound);
}

}  // namespace domsolve
