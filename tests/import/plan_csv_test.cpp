#include "domsolve/formats/plan_csv.hpp"

#include <gtest/gtest.h>

#include "domsolve/solver/pipeline/assemble.hpp"
#include "support/batches.hpp"

namespace domsolve {
namespace {

constexpr std::string_view kHeader =
    "\ufefforder,line,item,quantity,status,store,method,days,km,package_cost,line_cost,reason\r\n";

std::string rows_of(const Batch& batch, const Allocation& allocation) {
  std::ostringstream out;
  write_plan_csv(out, batch, assemble_plan(batch, {.split = Split::units}, allocation));
  EXPECT_TRUE(out.str().starts_with(kHeader));
  return out.str().substr(kHeader.size());
}

TEST(PlanCsv, HasARowForEachShippedAndUnfulfilledLineAndPaysForAPackageOnce) {
  const Batch batch = batch_from(R"({
    "stores": [{"id": "A", "lat": 0, "lon": 0}], "rates": [{"method": "van", "days": 2, "package_cost": 5, "unit_cost": 0.5}],
    "inventory": [{"store": "A", "item": "x", "quantity": 3.5}],
    "orders": [{"id": "1", "lines": [{"item": "y", "quantity": 1}]},
               {"id": "2", "lat": 1, "lon": 0, "lines": [{"item": "x", "quantity": 1.5}, {"id": "b", "item": "x", "quantity": 3}]}]})");
  EXPECT_EQ(rows_of(batch, {{{0, 0, 1500}, 1}, {{0, 0, 2000}, 2}}),
            "1,1,y,1,unfulfilled,,,,,,,unknown_item\r\n"
            "2,1,x,1.5,shipped,A,van,2,111.2,5,0.75,\r\n"
            "2,b,x,2,shipped,A,van,2,111.2,0,1,\r\n"
            "2,b,x,1,unfulfilled,,,,,,,stock_contended\r\n");
}

TEST(PlanCsv, NoIdBecomesAFormulaOrAnotherCell) {
  Batch batch = batch_from(
      R"({"stores": [], "rates": [{}], "inventory": [], "orders": [{"id": "o", "lines": [{"item": "y", "quantity": 1}]}]})");
  for (const auto& [id, cell] :
       std::initializer_list<std::pair<std::string, std::string>>{{"=1+1", "'=1+1"},
                                                                  {"+1", "'+1"},
                                                                  {"-1", "'-1"},
                                                                  {"@SUM(A1)", "'@SUM(A1)"},
                                                                  {"＝1", "'＝1"},
                                                                  {"a;=1", "\"a;'=1\""},
                                                                  {"a\n =1", "\"a\n '=1\""},
                                                                  {"a,\"b\"", "\"a,\"\"b\"\"\""},
                                                                  {"A-1=é", "A-1=é"}}) {
    batch.orders[0].id = id;
    EXPECT_EQ(rows_of(batch, {}), cell + ",1,y,1,unfulfilled,,,,,,,unknown_item\r\n");
  }
}

}  // namespace
}  // namespace domsolve
