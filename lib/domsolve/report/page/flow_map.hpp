// Where a plan's packages go, thinned to what a map can show however many orders there are.
#pragma once

#include <vector>

#include "domsolve/model/batch.hpp"
#include "domsolve/model/plan.hpp"

namespace domsolve {

// Longitudes run from 0 to 360 where that keeps a chain across the date line in one piece.
struct FlowMap {
  struct Site {
    StoreIndex store = 0;
    double lat = 0;
    double lon = 0;
  };
  // The orders of one cell of a grid, at their mean position.
  struct Area {
    double lat = 0;
    double lon = 0;
    std::uint32_t orders = 0;
    std::uint32_t short_orders = 0;
  };
  struct Flow {
    StoreIndex store = 0;
    std::uint32_t area = 0;
    std::uint32_t packages = 0;
  };

  std::vector<Site> sites;  // the stores with coordinates
  std::vector<Area> areas;
  std::vector<Flow> flows;  // largest first
  std::size_t flows_left_out = 0;
};

FlowMap map_flows(const Batch& batch, const Plan& plan, std::size_t most_flows);

}  // namespace domsolve
