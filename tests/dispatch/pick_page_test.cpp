// picks.html, as a store sees and prints it.
#include "dispatch/dispatching.hpp"
#include "support/browser.hpp"

namespace domsolve {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using PickPage = DispatchTest;

TEST_F(PickPage, ASlipHasOneAddressWhoeverElseTheExportNames) {
  write("orders.csv",
        "Order Number,SKU,Item Name,Item Cost,Quantity,First Name (Billing),Last Name (Billing),City (Billing),"
        "Postcode (Billing),First Name (Shipping),City (Shipping),Postcode (Shipping)\n"
        "1,MUG,Mug,9,1,Accounts,Office,Reno,89502,Dock,Newark,07114\n2,MUG,Mug,9,1,Accounts,Office,Reno,89502,,,\n");
  plan_and_dispatch();
  EXPECT_THAT(read("out/East/picks.html"),
              AllOf(HasSubstr("<address><div>Dock</div><div>Newark 07114</div></address>"),
                    HasSubstr("<address><div>Accounts Office</div><div>Reno 89502</div></address>")));
  EXPECT_THAT(read("out/Idle/picks.html"), HasSubstr("Nothing to send."));
}

TEST_F(PickPage, ReadsOnAnyScreenAndPrintsASheetForEachPackage) {
  if (!Browser::is_installed()) GTEST_SKIP() << "Chromium or pdftotext is not installed";
  const std::string markup = "<img src=x onerror=alert(1)></td><script>document.body.remove()</script>&amp;";
  std::string orders = read("orders.csv");
  std::string stock = read("stock.csv");
  // An order that is longer than a sheet, with ids and bins of the usual lengths and beyond.
  for (int line = 0; line < 60; ++line) {
    const std::string item = "SHIRT-BLUE-XL-" + std::to_string(1000 + line) + (line == 0 ? std::string(90, 'W') : "");
    orders += "#4,,,12," + (line == 1 ? markup : "A long-sleeved shirt") + ',' + item + ",pending,,,," +
              (line == 0 ? markup + ",,,,,07114,,US," : ",,,,,,,,") + '\n';
    stock += "East," + item + ",Mezzanine/Aisle 12/Shelf " + std::to_string(line) + ",12\n";
  }
  write("orders.csv", orders);
  write("stock.csv", stock);
  plan_and_dispatch("--today 2026-12-21");

  Browser browser;
  browser.open(read("out/East/picks.html"));
  for (const Browser::Medium medium : {Browser::Medium::desktop, Browser::Medium::phone, Browser::Medium::paper}) {
    browser.show_on(medium);
    EXPECT_THAT(browser.faults(), IsEmpty()) << static_cast<int>(medium);
  }
  EXPECT_THAT(browser.text("#picks"),
              HasSubstr("Pick list: East 2026-12-21. 726 units of 62 items, for 4 packages. Bin Item Qty "
                        "A9 | B1 TEA Tea 3 A10 MUG Mug - blue 3 "));
  EXPECT_EQ(browser.text(".slip"),
            "Order #1 Packing slip for package #1-1, from East. This order comes in 2 packages. Receiving desk "
            "1 Main St, Unit 2 Cambridge MA 02139 US Parcel by Ground, 0.8 kg Item Qty MUG Mug - blue 2");
  EXPECT_THAT(browser.text("#picks"), HasSubstr(markup));
  EXPECT_THAT(browser.text(".slip:last-of-type address"), HasSubstr(markup));
  EXPECT_EQ(browser.evaluate("document.querySelectorAll('img, script').length"), 0);

  const std::vector<std::string> sheets = browser.print();
  const auto first_slip =
      std::ranges::find_if(sheets, [](const std::string& sheet) { return sheet.starts_with("Order"); });
  ASSERT_GE(sheets.end() - first_slip, 5);
  EXPECT_THAT(*(first_slip - 1), AllOf(HasSubstr("Qty"), HasSubstr("SHIRT-BLUE-XL-1059"), Not(HasSubstr("Order"))));
  EXPECT_THAT(std::vector(first_slip, first_slip + 4),
              ElementsAre(HasSubstr("#1-1"), HasSubstr("#2-1"), HasSubstr("Part of it has not shipped yet."),
                          HasSubstr("#4-1")));
  EXPECT_THAT(sheets.back(), AllOf(HasSubstr("Qty"), HasSubstr("SHIRT-BLUE-XL-1059")));
}

}  // namespace
}  // namespace domsolve
