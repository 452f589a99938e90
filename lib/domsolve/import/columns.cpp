#include "domsolve/import/columns.hpp"

#include <algorithm>

#include "domsolve/import/cell_text.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using enum CellKind;

constexpr Column optional(Record record, Key key, CellKind kind, std::string_view synonyms = {},
                          std::string_view vague_synonyms = {}) {
  return {key_name(key), record, key, kind, false, synonyms, vague_synonyms};
}

constexpr Column required(Record record, Key key, CellKind kind, std::string_view synonyms,
                          std::string_view vague_synonyms) {
  return {key_name(key), record, key, kind, true, synonyms, vague_synonyms};
}

constexpr Column named(std::string_view name, Column column) {
  column.name = name;
  return column;
}

constexpr std::string_view kItem =
    "item sku skuid skucode itemid itemno itemnumber itemcode productid productno productnumber productcode stockcode "
    "articleno articlenumber partno partnumber";
constexpr std::string_view kStore =
    "store storeid storeno storenumber storecode warehouse warehouseid warehouseno warehousecode locationid "
    "locationcode inventlocationid";
constexpr std::string_view kLat = "latitude";
constexpr std::string_view kLon = "longitude lng long";
constexpr std::string_view kMaxKm = "maxdistancekm maximumdistancekm maximumkm";
constexpr std::string_view kMaxPackages = "maximumpackages maxshipments maxparcels";
constexpr std::string_view kMethod = "shippingmethod shipmethod deliverymethod deliverymode modeofdelivery";

constexpr std::array kStoreColumns{
    required(Record::store, Key::id, id, kStore, "location site shop branch code name storename warehousename"),
    optional(Record::store, Key::lat, coordinate, kLat),
    optional(Record::store, Key::lon, coordinate, kLon),
    optional(Record::store, Key::package_cost, money, "costperpackage"),
    optional(Record::store, Key::unit_cost, money, "costperunit"),
    optional(Record::store, Key::enabled, boolean, "isenabled active isactive"),
    optional(Record::store, Key::max_km, number, kMaxKm),
    optional(Record::store, Key::max_packages, number, kMaxPackages, "maxorders maximumorders"),
    optional(Record::store, Key::max_units, number, "maximumunits"),
    optional(Record::store, Key::handling_days, number, "processingdays"),
};

constexpr std::array kInventoryColumns{
    required(Record::inventory, Key::store, id, kStore, "location site shop branch storename warehousename"),
    required(Record::inventory, Key::item, id, kItem, "product article material part ean upc gtin"),
    required(Record::inventory, Key::quantity, number,
             "qty onhand qtyonhand onhandqty quantityonhand onhandquantity available qtyavailable availableqty "
             "quantityavailable availablequantity availablephysical",
             "stock instock stocklevel inventory units"),
    optional(Record::inventory, Key::safety_stock, number, "minstock minimumstock minimuminventory bufferstock"),
    optional(Record::inventory, Key::unit_cost, money),
};

constexpr std::array kItemColumns{
    required(Record::item, Key::id, id, kItem, "product article material part code ean upc gtin"),
    optional(Record::item, Key::weight_kg, number, "kg weightinkg unitweightkg", "weight"),
};

constexpr std::array kRateColumns{
    optional(Record::rate, Key::method, id, kMethod, "service"),
    optional(Record::rate, Key::max_km, number, kMaxKm),
    optional(Record::rate, Key::days, number, "transitdays deliverydays"),
    optional(Record::rate, Key::package_cost, money, "costperpackage", "basecost fixedcost"),
    optional(Record::rate, Key::package_cost_per_km, money, {}, "costperkm"),
    optional(Record::rate, Key::unit_cost, money, "costperunit"),
    optional(Record::rate, Key::unit_cost_per_km, money),
    optional(Record::rate, Key::kg_cost, money, "costperkg"),
};

constexpr std::array kOrderColumns{
    named("order",
          required(Record::order, Key::id, id,
                   "orderid orderno ordernr ordernum ordernumber salesorder salesorderid salesordernumber salesid",
                   "id invoice invoiceid invoiceno invoicenumber orderref")),
    named("line", optional(Record::line, Key::id, id, "lineid lineno linenr linenum linenumber orderline")),
    required(Record::line, Key::item, id, kItem, "product article material part ean upc gtin"),
    required(Record::line, Key::quantity, number,
             "qty orderqty orderedqty qtyordered orderquantity orderedquantity quantityordered", "units ordered"),
    optional(Record::line, Key::price, money, "unitprice priceeach priceperunit", "salesprice saleprice sellingprice"),
    optional(Record::order, Key::lat, coordinate, kLat),
    optional(Record::order, Key::lon, coordinate, kLon),
    optional(Record::order, Key::max_km, number, kMaxKm),
    optional(Record::order, Key::max_packages, number, kMaxPackages),
    optional(Record::order, Key::split, word),
    optional(Record::order, Key::whole, boolean, "wholeorder shipcomplete"),
    optional(Record::order, Key::priority, number),
    optional(Record::order, Key::method, id, kMethod),
    optional(Record::order, Key::max_days, number, "maximumdays promiseddays"),
    named("order_allowed_stores", optional(Record::order, Key::allowed_stores, store_list)),
    named("order_excluded_stores", optional(Record::order, Key::excluded_stores, store_list)),
    named("line_allowed_stores", optional(Record::line, Key::allowed_stores, store_list)),
    named("line_excluded_stores", optional(Record::line, Key::excluded_stores, store_list)),
    // Orders and lines both have these keys, and the rows tell which is meant.
    optional(Record::batch, Key::allowed_stores, store_list),
    optional(Record::batch, Key::excluded_stores, store_list),
};

constexpr std::array<Sheet, 5> kSheets{{{"orders", Record::line, kOrderColumns},
                                        {"inventory", Record::inventory, kInventoryColumns},
                                        {"stores", Record::store, kStoreColumns},
                                        {"rates", Record::rate, kRateColumns},
                                        {"items", Record::item, kItemColumns}}};

bool among(std::string_view words, std::string_view wanted) {
  while (!words.empty()) {
    const std::size_t length = std::min(words.find(' '), words.size());
    if (words.substr(0, length) == wanted) return true;
    words.remove_prefix(std::min(length + 1, words.size()));
  }
  return false;
}

int match_word(const Column& column, const std::string& header) {
  if (header == header_word(column.name)) return kExactMatch;
  if (among(column.synonyms, header)) return 2;
  return among(column.vague_synonyms, header) ? 1 : 0;
}

}  // namespace

const Sheet& sheet_of(Record record) { return *std::ranges::find(kSheets, record, &Sheet::record); }

std::string header_word(std::string_view header) {
  std::string word = fold_case(plain_forms(trim(header)));
  std::erase_if(word, [](char letter) {
    return static_cast<unsigned char>(letter) < 0x80 && (letter < 'a' || letter > 'z') &&
           (letter < '0' || letter > '9');
  });
  return word;
}

int match_header(const Column& column, std::string_view header) {
  if (const int match = match_word(column, header_word(header)); match > 0) return match;
  // "Price (EUR)" is a price, but "Weight (lb)" is not a weight in kilograms.
  const std::size_t unit = header.find_first_of("([");
  if (unit == std::string_view::npos) return 0;
  const bool any_unit = column.kind == money || column.kind == coordinate || column.key == Key::quantity;
  return any_unit ? std::min(1, match_word(column, header_word(header.substr(0, unit)))) : 0;
}

}  // namespace domsolve
