#include "domsolve/import/tables/columns.hpp"

#include <algorithm>

#include "domsolve/import/cells/words.hpp"
#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

using enum CellKind;

// A Column that is written as one expression.
struct Spec : Column {
  constexpr Spec(Record owner, Key its_key, CellKind its_kind, std::string_view words = {}, std::string_view vague = {})
      : Column{key_name(its_key), owner, its_key, its_kind, false, words, vague} {}
  constexpr Spec(Record owner, std::string_view its_name, CellKind its_kind, std::string_view words = {},
                 std::string_view vague = {})
      : Column{its_name, owner, Key::none, its_kind, false, words, vague} {}

  constexpr Spec& must() { return required = true, *this; }
  constexpr Spec& named(std::string_view other) { return name = other, *this; }
  constexpr Spec& in(Measure its_measure, std::string_view its_stems = {}) {
    return measure = its_measure, stems = its_stems, *this;
  }
  constexpr Spec& when(Need its_need) { return need = its_need, *this; }
  constexpr Spec& vague_when(Need its_need) { return vague_need = its_need, *this; }
};

constexpr std::string_view kItem =
    "item sku skuid skucode itemid itemno itemnumber itemcode productid productno productnumber productcode stockcode "
    "articleno articlenumber partno partnumber";
constexpr std::string_view kVagueItem = "product article material part ean upc gtin";
constexpr std::string_view kStore =
    "store storeid storeno storenumber storecode warehouse warehouseid warehouseno warehousecode locationid "
    "locationcode inventlocationid";
constexpr std::string_view kVagueStore = "location site shop branch storename warehousename";
constexpr std::string_view kOrder =
    "orderid orderno ordernr ordernum ordernumber salesorder salesorderid salesordernumber salesid";
constexpr std::string_view kMaxPackages = "maximumpackages maxshipments maxparcels";
constexpr std::string_view kMethod = "shippingmethod shipmethod deliverymethod deliverymode modeofdelivery";
constexpr std::string_view kService = "service serviceid servicename servicecode";
constexpr std::string_view kPostcode = "zip zipcode postalcode postal zippostalcode zip5 plz postleitzahl pincode";
constexpr std::string_view kCountry = "countrycode countryid countryname countryiso countryregion";
constexpr std::string_view kRegion = "state province statecode provincecode regioncode stateprovince stateorprovince";
constexpr std::string_view kTransit = "transitdays deliverydays";
constexpr std::string_view kFactor = "uomconversionfactor qtyperunitofmeasure";

constexpr Spec lat(Record record) { return Spec(record, Key::lat, coordinate, "latitude").in(Measure::angle); }
constexpr Spec lon(Record record) {
  return Spec(record, Key::lon, coordinate, "longitude lng long").in(Measure::angle);
}
constexpr Spec max_km(Record record, std::string_view stems = "max maximum maxdistance maximumdistance") {
  return Spec(record, Key::max_km, number, "maxdistancekm maximumdistancekm maximumkm", "maxdistance maximumdistance")
      .in(Measure::distance, stems);
}
constexpr std::string_view kBandStems = "max maximum maxdistance maximumdistance distance upto distanceupto _";

constexpr auto kStoreColumns = std::to_array<Column>({
    Spec(Record::store, Key::id, id, kStore, "location site shop branch code name storename warehousename").must(),
    lat(Record::store),
    lon(Record::store),
    Spec(Record::store, Key::package_cost, money, "costperpackage"),
    Spec(Record::store, Key::unit_cost, money, "costperunit"),
    Spec(Record::store, Key::enabled, boolean, "isenabled active isactive"),
    max_km(Record::store),
    Spec(Record::store, Key::max_packages, number, kMaxPackages, "maxorders maximumorders"),
    Spec(Record::store, Key::max_units, number, "maximumunits"),
    Spec(Record::store, Key::handling_days, number, "processingdays").in(Measure::time),
    Spec(Record::store, Key::postcode, address, kPostcode),
    Spec(Record::store, Key::country, address, kCountry),
    Spec(Record::store, Key::groups, list, "storegroups", "group storegroup").vague_when(Need::rules),
    Spec(Record::store, Key::closed_days, list, "daysclosed closedon closeddates").when(Need::calendar),
});

constexpr auto kInventoryColumns = std::to_array<Column>({
    Spec(Record::inventory, Key::store, id, kStore, kVagueStore).must(),
    Spec(Record::inventory, Key::item, id, kItem, kVagueItem).must(),
    Spec(Record::inventory, Key::quantity, number,
         "qty onhand qtyonhand onhandqty quantityonhand onhandquantity available qtyavailable availableqty "
         "quantityavailable availablequantity availablephysical",
         "stock instock stocklevel inventory units")
        .must(),
    Spec(Record::inventory, Key::safety_stock, number, "minstock minimumstock minimuminventory bufferstock"),
    Spec(Record::inventory, Key::unit_cost, money),
    Spec(Record::inventory, Key::day, days,
         "arrivalday arrivaldate arrival arrives arriveson eta expected expecteddate expectedon expectedarrival "
         "expectedarrivaldate expectedreceiptdate expecteddeliverydate availablefrom availableon availabledate",
         "duedate deliverydate receiptdate scheduleddate requiredby")
        .in(Measure::time)
        .vague_when(Need::calendar),
    Spec(Record::inventory, "incoming", number,
         "incomingqty incomingquantity qtyincoming inbound inboundqty inboundquantity onorder qtyonorder onorderqty "
         "quantityonorder expectedqty expectedquantity"),
    Spec(Record::inventory, "unavailable", number).when(Need::own_quantity),
    Spec(Record::inventory, "expires_on", label,
         "expiry expirydate expires expirationdate expiration useby bestbefore"),
    Spec(Record::inventory, "unit", label, "uom unitofmeasure", "stockuom"),
    Spec(Record::inventory, "conversion_factor", number, kFactor).when(Need::own_quantity),
});

constexpr Spec side(std::string_view name, std::string_view stems) {
  return Spec(Record::item, name, number, {}, stems).in(Measure::length, stems).when(Need::services);
}

constexpr auto kItemColumns = std::to_array<Column>({
    Spec(Record::item, Key::id, id, kItem, "product article material part code ean upc gtin").must(),
    Spec(Record::item, Key::weight_kg, number, "kg weightinkg unitweightkg", "weight")
        .in(Measure::mass, "weight unitweight itemweight productweight shippingweight packageweight wt gewicht _"),
    Spec(Record::item, Key::volume_l, number, {}, "volume").in(Measure::volume, "volume cube _").when(Need::services),
    Spec(Record::item, Key::tags, list, "itemtags producttags").when(Need::rules),
    side("length", "length itemlength productlength packagelength"),
    side("width", "width itemwidth productwidth packagewidth"),
    side("height", "height itemheight productheight packageheight"),
    side("depth", "depth itemdepth productdepth packagedepth"),
    Spec(Record::item, "weight_unit", label, "weightuom weightunits unitofweight"),
    Spec(Record::item, "length_unit", label,
         "dimensionunit dimensionsunit dimensionunits dimensionuom unitofdimension"),
    Spec(Record::item, "parent", id).when(Need::never),
    Spec(Record::item, "ships", boolean).when(Need::never),
});

constexpr auto kRateColumns = std::to_array<Column>({
    Spec(Record::rate, Key::method, id, kMethod, "service"),
    max_km(Record::rate, kBandStems),
    Spec(Record::rate, Key::days, number, kTransit).in(Measure::time),
    Spec(Record::rate, Key::package_cost, money, "costperpackage",
         "basecost fixedcost cost price rate shippingcost shippingprice baserate flatrate"),
    Spec(Record::rate, Key::package_cost_per_km, money, {}, "costperkm")
        .in(Measure::per_distance, "packagecostper costper priceper rateper per"),
    Spec(Record::rate, Key::unit_cost, money, "costperunit"),
    Spec(Record::rate, Key::unit_cost_per_km, money).in(Measure::per_distance, "unitcostper"),
    Spec(Record::rate, Key::kg_cost, money, "costperkg").in(Measure::per_mass, "costper priceper rateper per"),
});

constexpr auto kOrderColumns = std::to_array<Column>({
    Spec(Record::order, Key::id, id, kOrder, "id invoice invoiceid invoiceno invoicenumber orderref")
        .named("order")
        .must(),
    Spec(Record::line, Key::id, id, "lineid lineno linenr linenum linenumber orderline").named("line"),
    Spec(Record::line, Key::item, id, kItem, kVagueItem).must(),
    Spec(Record::line, Key::quantity, number,
         "qty orderqty orderedqty qtyordered orderquantity orderedquantity quantityordered", "units ordered")
        .must(),
    Spec(Record::line, Key::price, money, "unitprice priceeach priceperunit", "salesprice saleprice sellingprice"),
    lat(Record::order),
    lon(Record::order),
    max_km(Record::order),
    Spec(Record::order, Key::max_packages, number, kMaxPackages),
    Spec(Record::order, Key::split, word),
    Spec(Record::order, Key::whole, boolean, "wholeorder shipcomplete"),
    Spec(Record::order, Key::priority, number),
    Spec(Record::order, Key::method, id, kMethod),
    Spec(Record::order, Key::max_days, days,
         "maximumdays promiseddays promisedate promiseddate promisedby promiseddeliverydate deliverby deliverbydate "
         "latestdeliverydate",
         "duedate deliverydate requireddate requiredby requesteddeliverydate promised deliverydateitems")
        .in(Measure::time)
        .vague_when(Need::calendar),
    Spec(Record::order, Key::allowed_stores, list).named("order_allowed_stores"),
    Spec(Record::order, Key::excluded_stores, list).named("order_excluded_stores"),
    Spec(Record::line, Key::allowed_stores, list).named("line_allowed_stores"),
    Spec(Record::line, Key::excluded_stores, list).named("line_excluded_stores"),
    // Orders and lines both have these keys, and the rows tell which is meant.
    Spec(Record::batch, Key::allowed_stores, list),
    Spec(Record::batch, Key::excluded_stores, list),
    Spec(Record::order, Key::postcode, address, kPostcode),
    Spec(Record::order, Key::country, address, kCountry),
    Spec(Record::order, Key::region, address, kRegion),
    Spec(Record::order, Key::tags, list, "ordertags").when(Need::rules),
    Spec(Record::order, Key::wait_penalty, money),
    Spec(Record::order, Key::late_penalty, money),
    Spec(Record::order, Key::move_penalty, money),
    Spec(Record::line, Key::assigned_store, id, "assignedwarehouse assignedlocation assignedsource"),
    Spec(Record::order, "ordered_on", date, "orderdate dateordered orderedat orderplaced purchasedate placedat",
         "createdat createdon created creationdate date invoicedate")
        .when(Need::ages),
    Spec(Record::line, "open_quantity", number,
         "openqty qtyopen quantitytoship qtytoship qtytodeliver quantitytodeliver remainingqty remainingquantity "
         "qtyremaining quantityremaining outstandingqty outstandingquantity unshippedqty unfulfilledquantity")
        .when(Need::own_quantity),
    Spec(Record::line, "shipped_quantity", number,
         "shippedqty qtyshipped quantityshipped fulfilledquantity fulfilledqty qtyfulfilled quantityfulfilled",
         "deliveredqty qtydelivered deliveredquantity quantitydelivered")
        .when(Need::own_quantity),
    Spec(Record::line, "cancelled_quantity", number,
         "canceledquantity cancelledqty canceledqty qtycancelled qtycanceled quantitycancelled quantitycanceled")
        .when(Need::own_quantity),
    Spec(Record::line, "refunded_quantity", number, "refundedqty qtyrefunded quantityrefunded")
        .when(Need::own_quantity),
    Spec(Record::line, "conversion_factor", number, kFactor).when(Need::own_quantity),
    Spec(Record::line, "unit", label, "uom unitofmeasure").when(Need::own_quantity),
    Spec(Record::line, "stock_quantity", label, "stockqty baseqty basequantity qtybase quantitybase qtyasperstockuom")
        .when(Need::own_quantity),
    Spec(Record::line, "line_total", money).when(Need::never),
    Spec(Record::line, "parent", id).when(Need::never),
});

constexpr auto kLaneColumns = std::to_array<Column>({
    Spec(Record::lane, "order", id, kOrder).must(),
    Spec(Record::lane, Key::store, id, kStore, kVagueStore).must(),
    Spec(Record::lane, Key::package_cost, money, "costperpackage", "cost price rate shippingcost"),
    Spec(Record::lane, Key::unit_cost, money, "costperunit"),
    Spec(Record::lane, "item", id, kItem, kVagueItem),
    Spec(Record::lane, "item_cost", money, "itemcosts"),
});

constexpr auto kServiceColumns = std::to_array<Column>({
    Spec(Record::service, Key::id, id, kService, "name code").must(),
    Spec(Record::service, Key::method, id, kMethod),
    Spec(Record::service, Key::allowed_stores, list, "stores"),
    Spec(Record::service, Key::excluded_stores, list),
    Spec(Record::service, Key::kg_per_l, number, "kgperlitre kgperliter"),
    Spec(Record::service, Key::surcharge, number, "fuelsurcharge fuel").in(Measure::share),
    Spec(Record::service, Key::parcel_cost, money, "costperparcel"),
    Spec(Record::service, "dim_divisor", number, "dimfactor dimensionaldivisor volumetricdivisor divisor"),
    Spec(Record::service, "days", number, kTransit).in(Measure::time),
});

constexpr auto kTariffColumns = std::to_array<Column>({
    Spec(Record::price, "service", id, kService),
    Spec(Record::price, Key::zone, id, "zoneid zonename zonecode"),
    Spec(Record::price, Key::max_kg, number, {}, "weight maxweight weightnotover weightupto upto weightto notover")
        .in(Measure::mass,
            "weight max maxweight maximumweight weightnotover weightupto upto uptoweight weightto toweight "
            "weightmax notover billableweight _")
        .must(),
    Spec(Record::price, Key::cost, money, "price rate", "amount charge listprice netprice").must(),
});

constexpr auto kZoneColumns = std::to_array<Column>({
    Spec(Record::zone, "service", id, kService),
    Spec(Record::zone, Key::zone, id, "zoneid zonename zonecode").must(),
    Spec(Record::zone, Key::days, number, kTransit).in(Measure::time),
    Spec(Record::zone, Key::parcel_cost, money, "costperparcel"),
    Spec(Record::zone, Key::stores, list, kStore),
    Spec(Record::zone, Key::from, id,
         "origin originzip originzip3 originpostcode originpostalcode originprefix originzipfrom originzip3from"),
    Spec(Record::zone, Key::from_through, id, "originthrough originzipto originzip3to"),
    Spec(Record::zone, Key::to, id,
         "dest destination destzip destzip3 destinationzip destinationzip3 destinationzipcode destinationzipcodes "
         "destinationpostcode destinationpostalcode destzipfrom destzip3from destinationzipfrom destfrom zipfrom "
         "zipstart zipmin postcodefrom postcodestart",
         "zip zip3 zipcode zipcodes zipcodeprefix zipprefix ziprange postcode postcodes postalcode postcodeprefix "
         "postcodearea prefix"),
    Spec(Record::zone, Key::to_through, id,
         "through destzipto destzip3to destinationzipto destto zipto zipend zipmax postcodeto postcodeend"),
    Spec(Record::zone, Key::country, id, "countrycode countryname destinationcountry destcountry"),
    Spec(Record::zone, Key::region, id, "state province statecode destinationstate deststate"),
    max_km(Record::zone, kBandStems),
});

constexpr auto kRuleColumns = std::to_array<Column>({
    Spec(Record::rule, Key::name, id, "rule rulename", "id").must(),
    Spec(Record::rule, Key::stores, list, kStore),
    Spec(Record::rule, Key::except_stores, list, "exceptstore"),
    Spec(Record::rule, Key::order_tags, list, "ordertag"),
    Spec(Record::rule, Key::item_tags, list, "itemtag"),
    Spec(Record::rule, Key::beyond_km, number).in(Measure::distance, "beyond"),
    Spec(Record::rule, Key::forbid, boolean, "forbidden"),
    Spec(Record::rule, Key::unit_penalty, money),
    Spec(Record::rule, Key::package_penalty, money),
});

constexpr auto kPostcodeColumns = std::to_array<Column>({
    Spec(Record::batch, Key::postcode, id, kPostcode, "code zcta zcta5 pcd pcds outcode fsa").must(),
    lat(Record::batch).must(),
    lon(Record::batch).must(),
    Spec(Record::batch, Key::country, label, kCountry),
});

constexpr std::array<Sheet, kTableCount> kSheets{{
    {TableKind::stores, "stores", Record::store, kStoreColumns, "stores store warehouses locations sites sources"},
    {TableKind::rates, "rates", Record::rate, kRateColumns, "rates ratecard shipping"},
    {TableKind::services, "services", Record::service, kServiceColumns, "services carriers"},
    {TableKind::tariff, "tariff", Record::price, kTariffColumns, "tariff tariffs prices pricelist"},
    {TableKind::zones, "zones", Record::zone, kZoneColumns, "zones zonechart"},
    {TableKind::rules, "rules", Record::rule, kRuleColumns, "rules"},
    {TableKind::items, "items", Record::item, kItemColumns, "items products skus"},
    {TableKind::inventory, "inventory", Record::inventory, kInventoryColumns, "inventory stock onhand"},
    {TableKind::orders, "orders", Record::line, kOrderColumns, "orders openorders orderlines salesorders"},
    {TableKind::lanes, "lanes", Record::lane, kLaneColumns, "lanes"},
    {TableKind::postcodes, "postcodes", Record::batch, kPostcodeColumns, "postcodes zips zipcodes"},
}};

Match match_word(const Column& column, std::string_view word, const Needs& needs) {
  if (word == header_word(column.name)) return Match::exact;
  if (among(column.synonyms, word)) return Match::synonym;
  return needs.has(column.vague_need) && among(column.vague_synonyms, word) ? Match::vague : Match::none;
}

// An export may have both the address to ship to and the one to bill.
Match match_address(const Column& column, std::string_view word, const Needs& needs) {
  constexpr std::array<std::pair<std::string_view, Match>, 2> kWhose{
      {{"ship shipping shipto shippingaddress delivery deliverto deliveryaddress destination dest recipient",
        Match::preferred},
       {"customer buyer billing bill billto address store warehouse", Match::vague}}};
  for (const auto& [owners, match] : kWhose) {
    for (const std::string_view owner : split(owners, ' ')) {
      const std::string_view rest = word.starts_with(owner) ? word.substr(owner.size())
                                    : word.ends_with(owner) ? word.substr(0, word.size() - owner.size())
                                                            : "";
      if (!rest.empty() && match_word(column, rest, needs) != Match::none) return match;
    }
  }
  return Match::none;
}

}  // namespace

const Column* Sheet::find(std::string_view column) const {
  const auto found = std::ranges::find(columns, column, &Column::name);
  return found == columns.end() ? nullptr : &*found;
}

std::size_t Sheet::index(std::string_view column) const {
  const Column* found = find(column);
  if (found == nullptr) throw InternalError(std::string(name) + " has no column " + std::string(column));
  return static_cast<std::size_t>(found - columns.data());
}

void Sheet::require_key(std::string_view column, const std::string& place) const {
  if (find(column) != nullptr) return;
  std::string keys;
  for (const Column& known : columns) (keys += keys.empty() ? "" : ", ") += known.name;
  throw InputError(place + ' ' + std::string(name) + '.' + printable(column) + ": no such key; the keys are " + keys);
}

const Sheet& sheet_of(TableKind kind) { return kSheets[static_cast<std::size_t>(kind)]; }

std::span<const Sheet> all_sheets() { return kSheets; }

Match match_header(const Column& column, std::string_view header, std::string_view word, const Needs& needs) {
  if (word.empty()) return Match::none;
  if (!needs.has(column.need)) return column.key != Key::none && header == column.name ? Match::exact : Match::none;
  const Match match = match_word(column, word, needs);
  if (match > Match::vague) return match;
  if (unit_after_stem(column.measure, word, column.stems)) return Match::converted;
  if (match != Match::none) return match;
  if (column.kind == address) return match_address(column, word, needs);
  // "Price (EUR)" is a price, but "Weight (stone)" is not a weight in kilograms.
  const std::size_t unit = header.find_first_of("([");
  const bool any_unit = column.kind == money || column.kind == coordinate || column.key == Key::quantity;
  if (unit == std::string_view::npos || !any_unit) return Match::none;
  return std::min(Match::vague, match_word(column, header_word(header.substr(0, unit)), needs));
}

std::optional<double> stated_unit(const Column& column, std::string_view header) {
  if (column.measure == Measure::none) return std::nullopt;
  if (const std::optional<double> unit = unit_after_stem(column.measure, header_word(header), column.stems))
    return unit;
  if (const std::optional<double> unit = unit_in_header(column.measure, header)) return unit;
  const std::string word = header_word(header);
  const bool own = column.key != Key::none && (word == header_word(column.name) || among(column.synonyms, word));
  return own && column.measure != Measure::share ? std::optional(1.0) : std::nullopt;
}

}  // namespace domsolve
