// Quotes, shifted rows, gzip and workbooks.
#include "importing.hpp"
#include "support/zip_file.hpp"

namespace domsolve {
namespace {

using Files = Importing;

std::string gzipped(const std::string& text) {
  z_stream zlib{};
  deflateInit2(&zlib, 1, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&zlib, text.size()), '\0');
  zlib.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(text.data()));
  zlib.avail_in = text.size();
  zlib.next_out = reinterpret_cast<Bytef*>(packed.data());
  zlib.avail_out = packed.size();
  deflate(&zlib, Z_FINISH);
  packed.resize(zlib.total_out);
  deflateEnd(&zlib);
  return packed;
}

std::string text_cell(const std::string& text) { return R"(<c t="inlineStr"><is><t>)" + text + "</t></is></c>"; }

std::string workbook_of(const std::string& cells) {
  return zip_of(workbook_parts("<row>" + text_cell("order") + R"(<c t="s"><v>0</v></c>)" + text_cell("quantity") +
                               text_cell("max_days") + R"(</row><row r="5"><c><v>1</v></c><c t="s"><v>1</v></c>)" +
                               cells + "</row>"));
}

TEST_F(Files, AStrayQuoteSwallowsNeitherCellsNorRows) {
  for (const std::string note :
       {"\"Big\" box", "\"Big", "\"5\" pipe\"", "4\"", "\"a, \"\"b\"\"\"", "\"Big\" \"box\" x"}) {
    for (const std::string end : {"\n", "\r\n", "\r"}) {
      std::string text = "order,note,item,quantity,more" + end;
      text.append("1,").append(note).append(",mug,1,\"x\"").append(end);
      text.append("2,,mug,2,").append(end).append("3,\"Small\",mug,3,4\"").append(end);
      const Batch read = with_orders(text);
      ASSERT_EQ(read.lines.size(), 3) << note;
      EXPECT_EQ(read.lines[0].quantity, kUnit) << note;
    }
  }
}

TEST_F(Files, AnAddressOfSeveralLinesStaysOneCell) {
  EXPECT_EQ(
      with_orders("order,item,quantity,address\n1,mug,1,\"1 Main St\nApt 2, Boston, MA, US\"\n2,mug,1,\n").lines.size(),
      2);
}

TEST_F(Files, QuotesAreMendedAcrossPiecesOfInput) {
  orders = "order,item,quantity,note\n";
  for (int order = 0; order < 20'000; ++order)
    orders += std::to_string(order) + (order % 2 == 0 ? ",mug,1,\"a\nb\"\n" : ",mug,1,\"a\" b\n");
  EXPECT_EQ(batch().lines.size(), 20'000);
}

TEST_F(Files, AShiftedRowIsRefusedWhereverItIs) {
  const std::string shifted = "2,mug,Mug, blue,408.744,7\n";
  const std::string header = "order,item,name,sales,quantity,\n";
  EXPECT_THAT(error_of(header + shifted + "1,mug,Mug,24,2,\n"), HasSubstr("row 2: reaches past"));
  EXPECT_THAT(error_of(header + "1,mug,Mug,24,2,\n2,mug,Mug,1,408.74,7\n"), HasSubstr("row 3: reaches past"));
  EXPECT_THAT(error_of("order,item,name,sales,quantity,note\n1,mug,Mug,24,2,\n2,mug,Mug, blue,408.744,7,\n"),
              HasSubstr("row 3"));
  EXPECT_EQ(with_orders(header + "1,mug,Mug,24,2,\n2,mug,Mug,24,7,a note without a header\n").lines.size(), 2);
}

TEST_F(Files, AnApostropheThatKeepsZerosIsNoPartOfAnId) {
  inventory = "store,item,quantity\nA,00731,1\nA,'90s,1\n";
  const Batch read = with_orders("order,item,quantity\n1,'00731,1\n");
  ASSERT_EQ(read.items.size(), 2);
  EXPECT_EQ(read.items[0].id, "'90s");
  EXPECT_TRUE(read.items[read.lines[0].item].in_inventory);
}

TEST_F(Files, CompressedFilesGiveThePlainBatch) {
  const std::string text = orders;
  const std::string plain = json_of(batch());
  for (const std::string& packed : {gzipped(text), gzipped(text.substr(0, 9)) + gzipped(text.substr(9)),
                                    zip_of({{"orders.csv", text}, {"readme.txt", "x"}})}) {
    EXPECT_EQ(json_of(with_orders(packed)), plain);
  }
  const std::string packed = gzipped(text);
  EXPECT_THAT(error_of(packed.substr(0, packed.size() - 3)), AllOf(HasSubstr("o.csv"), HasSubstr("cut short")));
  EXPECT_THAT(error_of(packed.substr(0, packed.size() - 8) + "12345678"), HasSubstr("damaged"));
  EXPECT_THAT(error_of(zip_of({{"a.csv", text}, {"b.csv", text}})), HasSubstr("unpack it first"));
}

TEST_F(Files, TheLimitOnInputHoldsUnpacked) {
  request.limits.max_input_mb = 1;
  EXPECT_THAT(error_of(gzipped(orders + std::string(2'000'000, '\n'))), HasSubstr("--max-input-mb"));
  // Looking for the header reads the sheet once, and reading its rows again.
  EXPECT_THAT(error_of(workbook_of("<c><v>1</v></c>" + std::string(2'000'000, ' '))), HasSubstr("--max-input-mb"));
}

TEST_F(Files, AWorkbooksNumbersAndDatesNeedNoGuessing) {
  options().decimal = DecimalMark::comma;
  const Batch read =
      with_orders(gzipped(workbook_of(R"(<c><v>1.2340000000000001</v></c><c s="1"><v>46380.5</v></c>)")));
  EXPECT_EQ(read.lines.at(0).quantity, 1234);
  EXPECT_EQ(read.orders[0].max_days, 3);
}

TEST_F(Files, RefusesWorkbooksThatItCannotTrust) {
  EXPECT_THAT(error_of(workbook_of("<c><v>1</v></c><c><f>A1</f><v/></c>")),
              AllOf(HasSubstr("row 5"), HasSubstr("NOT CALCULATED")));
  EXPECT_THAT(error_of(workbook_of(R"(<c t="e"><v>#REF!</v></c>)")), HasSubstr("not a number"));
  EXPECT_THAT(error_of(workbook_of(R"(<c t="s"><v>9</v></c>)")), HasSubstr("damaged"));
  EXPECT_THAT(error_of(workbook_of("<c>")), HasSubstr("damaged"));
  EXPECT_THAT(error_of(workbook_of("").substr(0, 500)), HasSubstr("cut short"));
  std::map<std::string, std::string> parts = workbook_parts("");
  parts["xl/strings.xml"] = R"(<!DOCTYPE sst [<!ENTITY a "b">]><sst/>)";
  EXPECT_THAT(error_of(zip_of(parts)), HasSubstr("document type"));
  EXPECT_THAT(error_of("\xD0\xCF\x11\xE0 and so on"), HasSubstr("save it as .xlsx or CSV"));
  options().sheet = "Other";
  EXPECT_THAT(error_of(workbook_of("")), HasSubstr("among \"Sheet1\""));
}

TEST_F(Files, WorkbooksAreFoundHoweverTheyArePacked) {
  const std::string book = workbook_of("<c><v>1</v></c>");
  const std::string plain = json_of(with_orders(book));
  EXPECT_EQ(json_of(with_orders(zip_of({{"orders.xlsx", book}}))), plain);
  EXPECT_EQ(json_of(with_orders(gzipped(book) + std::string(70'000, '\0'))), plain);
  std::map<std::string, std::string> usual =
      workbook_parts("<row>" + text_cell("order") + text_cell("item") + text_cell("quantity") +
                     "</row><row><c><v>1</v></c>" + text_cell("MUG") + "<c><v>1</v></c></row>");
  const std::map<std::string, std::string> unusual{
      {"_rels/.rels",
       R"(<Relationships><Relationship Type="x/officeDocument" Target="/book/main.xml"/></Relationships>)"},
      {"book/main.xml", usual["xl/workbook.xml"]},
      {"book/_rels/main.xml.rels",
       R"(<Relationships><Relationship Id="a" Type="x/worksheet" Target="../one.xml"/></Relationships>)"},
      {"one.xml", usual["xl/sheet.xml"]}};
  EXPECT_EQ(json_of(with_orders(zip_of(unusual))), plain);
}

TEST_F(Files, ACodeInAWorkbookIsWhatItsSheetShows) {
  const auto item_of = [this](const std::string& format, const std::string& cell) {
    std::map<std::string, std::string> parts =
        workbook_parts("<row>" + text_cell("order") + text_cell("item") + text_cell("quantity") +
                       "</row><row><c><v>1</v></c>" + cell + "<c><v>1</v></c></row>");
    parts["xl/styles.xml"] = "<styleSheet><numFmt numFmtId='164' formatCode='" + format +
                             "'/><cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></styleSheet>";
    const Batch read = with_orders(zip_of(parts));
    return read.items[read.lines[0].item].id;
  };
  for (const auto& [format, shown] : {std::pair("00000;@", "00731"),
                                      {"\"SKU-\"0000", "SKU-0731"},
                                      {"00\\-000", "00-731"},
                                      {"[&lt;=99999]00000;00000\\-0000", "00731"},
                                      {"[$-409]000000_ ", "000731"},
                                      {"00", "731"},
                                      {"#,##0", "731"},
                                      {"0.00", "731"},
                                      {"0\" pcs\"", "731"}}) {
    EXPECT_EQ(item_of(format, "<c s='1'><v>731</v></c>"), shown) << format;
  }
  EXPECT_EQ(item_of("0", text_cell("A_x005F_x0041__x00E9__x")), "A_x0041_\u00e9_x");
}

TEST_F(Files, AQuantityMergedOverRowsIsWarnedOf) {
  std::map<std::string, std::string> parts = workbook_parts(
      "<row>" + text_cell("order") + text_cell("item") + text_cell("quantity") + "</row><row><c><v>1</v></c>" +
      text_cell("mug") + "<c><v>2</v></c></row><row><c/>" + text_cell("cap") + "</row>");
  std::string& sheet = parts["xl/sheet.xml"];
  sheet.insert(sheet.find("</worksheet>"),
               R"(<mergeCells><mergeCell ref="C2:C3"/><mergeCell ref="A2:A3"/></mergeCells>)");
  const Batch read = with_orders(zip_of(parts));
  ASSERT_EQ(read.orders.at(0).lines.size(), 2);
  EXPECT_EQ(read.lines[1].quantity, 2 * kUnit);
  EXPECT_THAT(read.warnings, ElementsAre(AllOf(HasSubstr("merged"), HasSubstr("row 3"))));
}

TEST_F(Files, OneRunListsTheFaultsOfAllFiles) {
  inventory = "store,item,quantity\nA,mug,many\nA,,1\n";
  stores = "town\nA\n";
  rates.clear();
  EXPECT_THAT(error_of("order\n1\n"), AllOf(HasSubstr("orders.item="), HasSubstr("--set orders.quantity="),
                                            HasSubstr("stores.id="), HasSubstr("\"many\" is not a number"),
                                            HasSubstr("i.csv, row 3"), HasSubstr("--rates is required")));
}

TEST_F(Files, AnOrderInTwoFilesIsWarnedOf) {
  extras = {{TableKind::orders, "Qty;SKU;Order\n2;mug;2\n1;mug;1\n"}};
  EXPECT_EQ(batch().lines.size(), 3);
  EXPECT_THAT(warnings(), ElementsAre(HasSubstr("\"1\" in o.csv, row 2 and x.csv, row 3")));
}

}  // namespace
}  // namespace domsolve
