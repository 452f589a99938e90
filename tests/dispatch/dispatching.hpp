#pragma once

#include <gmock/gmock.h>

#include "cli/cli_test.hpp"

namespace domsolve {

// Two stores a continent apart, and a shop's export of three orders. The first order is split, and its address is on a
// line that has shipped. The third cannot ship in full.
class DispatchTest : public CliTest {
 protected:
  using Rows = std::vector<std::string>;

  DispatchTest() {
    write("stores.csv", "id,lat,lon\nEast,40.7,-74\nWest,34,-118\nIdle,41,-88\n");
    write("rates.csv", "method,package_cost,package_cost_per_km\nGround,5,0.001\n");
    write("items.csv", "SKU,Title,Weight (kg)\nMUG,Plain mug,0.4\nCAP,Cap,0.1\nTEA,Tea,0.25\nPOT,Teapot,1\n");
    write("stock.csv",
          "Location,SKU,Bin name,On hand\nEast,MUG,A10,9\nEast,TEA,A9,4\nEast,TEA,B1,4\nEast,TEA,C1,0\nWest,CAP,,9\n"
          "West,POT,,0\n");
    write("orders.csv",
          "Name,Email,Discount,Lineitem quantity,Lineitem name,Lineitem sku,Lineitem fulfillment status,Gift note,"
          "Billing Name,Billing City,Shipping Name,Shipping Street,Shipping Address1,Shipping Address2,Shipping City,"
          "Shipping Zip,Shipping Province,Shipping Country,Id\n"
          "#1,a@example.com,-5.00,1,Teapot,POT,fulfilled,,Payer,Reno,Receiving desk,\"1 Main St, Unit 2\",1 Main St,"
          "Unit 2,Cambridge,'02139,MA,US,9001\n"
          "#1,a@example.com,,2,Mug - blue,MUG,pending,For the office,,,,,,,,,,,\n"
          "#1,a@example.com,,1,Cap,CAP,pending,,,,,,,,,,,,\n"
          "#2,b@example.com,,3,Tea,TEA,pending,,,,Front office,5 Elm St,5 Elm St,,Newark,07114,NJ,US,9002\n"
          "#3,c@example.com,,1,Mug - blue,MUG,pending,Fragile,,,Mail room,9 Oak St,9 Oak St,,Newark,07114,NJ,US,9003\n"
          "#3,c@example.com,,1,Teapot,POT,pending,,,,,,,,,,,,\n");
  }

  void plan(const std::string& import_flags = "", const std::string& solve_flags = "") {
    output_of(std::string("domsolve import") + kFiles + " -o batch.json " + import_flags +
              "\ndomsolve solve batch.json --allow-shortage --effort 0 --threads 1 -o plan.json " + solve_flags);
  }
  void plan_and_dispatch(const std::string& import_flags = "", const std::string& solve_flags = "") {
    plan(import_flags, solve_flags);
    output_of(command() + ' ' + import_flags);
  }
  static std::string command(const std::string& program = "domsolve") {
    return program + " dispatch batch.json plan.json --to out" + kFiles;
  }

  // Of a CSV file in the folder, which must have a byte-order mark.
  Rows rows(const std::string& name) {
    const std::string text = read("out/" + name);
    EXPECT_TRUE(text.starts_with("\ufeff")) << name;
    Rows lines;
    for (std::size_t at = 3, end = 0; (end = text.find("\r\n", at)) != std::string::npos; at = end + 2) {
      lines.push_back(text.substr(at, end - at));
    }
    return lines;
  }
  // Every name and byte in the sandbox.
  std::string everything() { return output_of("find . | sort; find . -type f | sort | xargs -d '\\n' cksum"); }

  static constexpr const char* kFiles =
      " --orders orders.csv --inventory stock.csv --stores stores.csv --items items.csv --rates rates.csv";
};

}  // namespace domsolve
