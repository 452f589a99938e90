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
  constexpr Spec& or_else(std::string_view vague) { return vague_synonyms = vague, *this; }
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
constexpr std::string_view kTransit = "transitdays deliverydays servicedays daysintransit transittime timeintransit";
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

// Only a layout, --column or its exact key names such a column.
constexpr Spec on_request(Record record, std::string_view name, CellKind kind = label) {
  return Spec(record, name, kind).when(Need::never);
}
constexpr Spec on_request(Record record, Key key, CellKind kind) { return Spec(record, key, kind).when(Need::never); }
// Its header may be any of the stems, with or without a unit.
template <class Name>
constexpr Spec measured(Record record, Name name, Measure measure, std::string_view stems) {
  return Spec(record, name, number, {}, stems).in(measure, stems);
}
constexpr Spec weight_unit(Record record) {
  return {record, "weight_unit", label, "weightuom weightunits unitofweight"};
}
constexpr Spec length_unit(Record record) {
  return {record, "length_unit", label, "dimensionunit dimensionsunit dimensionunits dimensionuom unitofdimension"};
}
constexpr Spec services_of(Record record) {
  return {record, "service", list, "services serviceid servicename servicecode"};
}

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
    Spec(Record::store, Key::closed_days, list, "daysclosed closedon closeddates").when(Need::closings),
    on_request(Record::store, Key::overtime, list),
    Spec(Record::store, "overtime_packages", number, "overtimeafter overtimeabove overtimeafterpackages"),
    Spec(Record::store, "overtime_penalty", money, "overtimecost overtimecostperpackage"),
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
    on_request(Record::inventory, Key::keep, list),
    Spec(Record::inventory, "keep_units", number, "unitstokeep keepquantity keepqty"),
    Spec(Record::inventory, "keep_penalty", money),
    on_request(Record::inventory, "counted"),
    on_request(Record::inventory, "parent"),
    on_request(Record::inventory, "product"),
    on_request(Record::inventory, "title"),
    on_request(Record::inventory, "option1"),
    on_request(Record::inventory, "option2"),
    on_request(Record::inventory, "option3"),
    on_request(Record::inventory, "lacks_sku"),
});

constexpr Spec side(std::string_view name, std::string_view stems) {
  return measured(Record::item, name, Measure::length, stems).when(Need::services);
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
    Spec(Record::item, Key::size_cm, label, "dimensions itemdimensions productdimensions packagedimensions lxwxh")
        .in(Measure::length, "size dimensions itemdimensions productdimensions packagedimensions lxwxh")
        .when(Need::services),
    Spec(Record::item, Key::ships_alone, boolean,
         "shipalone shipsseparately shipseparately shipsinownbox shipinownbox shipsinowncontainer sioc")
        .when(Need::services),
    on_request(Record::item, Key::parts, list),
    weight_unit(Record::item),
    length_unit(Record::item),
    on_request(Record::item, "parent", id),
    on_request(Record::item, "ships", boolean),
    on_request(Record::item, "stocked", boolean),
    on_request(Record::item, "category"),
    on_request(Record::item, "product"),
    on_request(Record::item, "title"),
    on_request(Record::item, "option1"),
    on_request(Record::item, "option2"),
    on_request(Record::item, "option3"),
    on_request(Record::item, "lacks_sku"),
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
    Spec(Record::order, Key::whole, boolean, "wholeorder shipcomplete shippingadvice"),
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
    Spec(Record::line, Key::assigned_store, id, "assignedwarehouse assignedlocation assignedsource",
         "shippedfrom shipfrom fulfilledfrom fulfillmentlocation fulfilmentlocation")
        .vague_when(Need::past),
    Spec(Record::order, Key::assigned_service, id, {}, "shippedvia shipvia carrierservice").vague_when(Need::past),
    Spec(Record::order, Key::residential, boolean, "isresidential residentialaddress residentialindicator addresstype")
        .when(Need::services),
    on_request(Record::order, Key::placed, days).in(Measure::time),
    Spec(Record::order, "pickup_store", label, "pickuplocation pickupat collectionstore collectfrom"),
    Spec(Record::order, "ordered_on", date, "orderdate dateordered orderedat orderplaced purchasedate placedat",
         "createdat createdon created creationdate date invoicedate placed placedon saledate")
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
    on_request(Record::line, "line_total", money),
    on_request(Record::line, "parent", id),
    on_request(Record::line, "kind"),
    on_request(Record::line, "title"),
    on_request(Record::line, "option1"),
    on_request(Record::line, "packed_kit", id),
    on_request(Record::line, "packed_item", id),
    on_request(Record::line, "packed_quantity"),
    on_request(Record::order, "progress"),
    // "open" or "passed", where max_days is a promise to the customer rather than a limit.
    on_request(Record::order, "promise"),
    // Beside a column "Region", which may be a sales territory.
    on_request(Record::order, "state"),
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
    Spec(Record::service, "dim_divisor", number,
         "dimfactor dimensionaldivisor volumetricdivisor volumetricfactor divisor"),
    Spec(Record::service, "days", number, kTransit).in(Measure::time),
    Spec(Record::service, Key::methods, list, "shippingmethods"),
    Spec(Record::service, Key::idle_days, list, "nonworkingdays daysoff nodelivery nodeliveryon holidays closeddays"),
    Spec(Record::service, Key::cartons, list, "carton boxes"),
    measured(Record::service, Key::round_cm, Measure::length, "round roundto roundsides roundsidesto rounding"),
    Spec(Record::service, Key::round_nearest, boolean, "roundtonearest"),
    measured(Record::service, Key::dim_above_l, Measure::volume, "dimabove dimthreshold dimweightabove"),
    measured(Record::service, Key::dim_max_kg, Measure::mass, "dimmax maxdimweight dimweightmax"),
    Spec(Record::service, Key::residential_cost, money, "residentialfee residentialsurcharge residential"),
});

constexpr auto kTariffColumns = std::to_array<Column>({
    Spec(Record::price, "service", id, kService),
    Spec(Record::price, Key::zone, id, "zoneid zonename zonecode"),
    Spec(Record::price, Key::max_kg, number, {}, "weight maxweight weightnotover weightupto upto weightto notover")
        .in(Measure::mass,
            "weight max maxweight maximumweight weightnotover weightupto upto uptoweight weightto toweight to "
            "weightmax notover billableweight _")
        .must(),
    Spec(Record::price, Key::cost, money, "price rate", "amount charge listprice netprice shippingprice shippingcost")
        .must(),
    Spec(Record::price, "country", label, "countries countrycode destinationcountry destcountry", "destination"),
    Spec(Record::price, "region", label, "state province regionstate stateprovince"),
    Spec(Record::price, "postcode", label, kPostcode),
    // Of a price for each further step of weight. Its max_kg is then the limit, or 0 for none.
    on_request(Record::price, "step_kg", number).in(Measure::mass),
    // "from" or "over", where max_kg is as yet the band's least weight.
    on_request(Record::price, "bound"),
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
    Spec(Record::zone, Key::country, id,
         "countries countrycode countrycodes countryname destinationcountry destcountry"),
    Spec(Record::zone, Key::region, id,
         "state states province provinces stateprovince regionstate statecode destinationstate deststate"),
    max_km(Record::zone, kBandStems),
    Spec(Record::zone, Key::fee, money, "areafee areasurcharge remoteareafee remoteareasurcharge deliveryareasurcharge",
         "surcharge"),
    Spec(Record::zone, Key::residential, boolean, "isresidential addresstype"),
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
    Spec(Record::rule, Key::services, list, kService),
});

constexpr Spec carton_side(std::string_view name, std::string_view stems) {
  return measured(Record::carton, name, Measure::length, stems);
}

constexpr auto kCartonColumns = std::to_array<Column>({
    Spec(Record::carton, Key::id, id, "carton cartonid cartonname box boxid boxname package packagename",
         "name code sku")
        .must(),
    carton_side("length", "length innerlength insidelength internallength interiorlength l"),
    carton_side("width", "width innerwidth insidewidth internalwidth interiorwidth w"),
    carton_side("height", "height innerheight insideheight internalheight interiorheight h"),
    carton_side("depth", "depth innerdepth insidedepth internaldepth interiordepth d"),
    Spec(Record::carton, Key::size_cm, label, {},
         "size dimensions innersize insidesize innerdimensions insidedimensions lxwxh")
        .in(Measure::length,
            "size dimensions innersize insidesize innerdimensions insidedimensions lxwxh inner inside"),
    carton_side("outer_length", "outerlength outsidelength externallength exteriorlength"),
    carton_side("outer_width", "outerwidth outsidewidth externalwidth exteriorwidth"),
    carton_side("outer_height", "outerheight outsideheight externalheight exteriorheight"),
    carton_side("outer_depth", "outerdepth outsidedepth externaldepth exteriordepth"),
    Spec(Record::carton, Key::outer_cm, label, {}, "outersize outsidesize outerdimensions outsidedimensions")
        .in(Measure::length, "outer outside outersize outsidesize outerdimensions outsidedimensions"),
    measured(Record::carton, Key::tare_kg, Measure::mass, "tare tareweight emptyweight boxweight cartonweight weight"),
    measured(Record::carton, Key::max_kg, Measure::mass,
             "max maxweight maximumweight maxload weightlimit maxgrossweight"),
    Spec(Record::carton, Key::cost, money, "price unitcost unitprice costeach boxcost cartoncost"),
    Spec(Record::carton, Key::fill, number, "maxfill fillrate fillfactor").in(Measure::share),
    Spec(Record::carton, Key::allowed_stores, list, "stores store"),
    Spec(Record::carton, Key::excluded_stores, list),
    weight_unit(Record::carton),
    Spec(length_unit(Record::carton)).or_else("unit units uom"),
});

constexpr auto kSizeRuleColumns = std::to_array<Column>({
    services_of(Record::size_rule),
    Spec(Record::size_rule, Key::name, id, "rule rulename", "id description"),
    measured(Record::size_rule, Key::longest_cm, Measure::length,
             "longest longestside longestsideover longestover length lengthover maxlength"),
    measured(Record::size_rule, Key::second_cm, Measure::length,
             "second secondside secondlongest secondlongestside secondsideover width widthover maxwidth"),
    measured(Record::size_rule, Key::length_girth_cm, Measure::length,
             "lengthgirth lengthplusgirth lengthandgirth lengthgirthover lengthplusgirthover maxlengthgirth"),
    measured(Record::size_rule, Key::volume_l, Measure::volume, "volume volumeover maxvolume"),
    measured(Record::size_rule, Key::kg, Measure::mass, "weight weightover actualweight maxweight over _"),
    Spec(Record::size_rule, Key::zones, list, "zone"),
    Spec(Record::size_rule, Key::forbid, boolean, "forbidden refuse refused"),
    Spec(Record::size_rule, Key::fee, money, "surcharge charge", "cost price amount"),
    measured(Record::size_rule, Key::min_kg, Measure::mass,
             "min minimum minweight minimumweight minbilledweight minbillableweight minimumbillableweight"),
    Spec(Record::size_rule, Key::group, id),
});

constexpr auto kCapColumns = std::to_array<Column>({
    services_of(Record::cap),
    Spec(Record::cap, Key::parcels, number, "maxparcels maximumparcels parcelsperday parcelsaday dailyparcels dailycap",
         "cap limit packages maxpackages")
        .must(),
    Spec(Record::cap, Key::stores, list, kStore, kVagueStore),
    Spec(Record::cap, Key::each_store, boolean, "perstore foreachstore"),
    Spec(Record::cap, Key::penalty, money, "penaltyperparcel"),
});

constexpr auto kMethodColumns = std::to_array<Column>({
    Spec(Record::batch, "method", id, kMethod, "name title shippingmethodtitle").must(),
    Spec(Record::batch, "services", list, kService),
    Spec(Record::batch, "priority", number),
    Spec(Record::batch, "max_days", number, "maximumdays promiseddays deliverydays", "days").in(Measure::time),
    Spec(Record::batch, "pickup", id, "pickupstore pickuplocation pickupat localpickup"),
});

constexpr auto kKitColumns = std::to_array<Column>({
    Spec(Record::part, "kit", id,
         "kitid kitsku kititem kitcode bundle bundleid bundlesku bundleitem parentsku parentitem",
         "parent set assembly")
        .must(),
    Spec(Record::part, Key::item, id,
         "part partsku component componentid componentsku componentitem childsku childitem", kItem)
        .must(),
    Spec(Record::part, Key::quantity, number,
         "qty qtyper quantityper qtyperkit quantityperkit componentqty componentquantity childqty childquantity",
         "units count")
        .must(),
    on_request(Record::part, "kits_made", number),
});

constexpr auto kSaleColumns = std::to_array<Column>({
    Spec(Record::batch, "date", date, "saledate soldon soldat transactiondate businessdate orderdate",
         "day datetime timestamp createdat")
        .must(),
    Spec(Record::batch, "store", id, kStore, kVagueStore).must(),
    Spec(Record::batch, "item", id, kItem, kVagueItem).must(),
    Spec(Record::batch, "quantity", number, "qty quantitysold qtysold unitssold", "units sold").must(),
    Spec(Record::batch, "price", money, "unitprice priceeach"),
    on_request(Record::batch, "line_total", money),
    on_request(Record::batch, "title"),
    on_request(Record::batch, "option1"),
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
    {TableKind::services, "services", Record::service, kServiceColumns, "services carriers", true},
    {TableKind::tariff, "tariff", Record::price, kTariffColumns, "tariff tariffs prices pricelist"},
    {TableKind::zones, "zones", Record::zone, kZoneColumns, "zones zonechart"},
    {TableKind::cartons, "cartons", Record::carton, kCartonColumns, "cartons boxes packaging"},
    {TableKind::size_rules, "size-rules", Record::size_rule, kSizeRuleColumns, "sizerules", true},
    {TableKind::caps, "caps", Record::cap, kCapColumns, "caps", true},
    {TableKind::methods, "methods", Record::batch, kMethodColumns, "methods shippingmethods", true},
    {TableKind::rules, "rules", Record::rule, kRuleColumns, "rules", true},
    {TableKind::kits, "kits", Record::part, kKitColumns, "kits bundles"},
    {TableKind::items, "items", Record::item, kItemColumns, "items products skus"},
    {TableKind::inventory, "inventory", Record::inventory, kInventoryColumns, "inventory stock onhand"},
    {TableKind::orders, "orders", Record::line, kOrderColumns, "orders openorders orderlines salesorders"},
    {TableKind::sales, "sales", Record::batch, kSaleColumns, "sales tillsales itemsales"},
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
  if (column.measure == Measure::share && word.ends_with("percent")) {
    return std::min(Match::converted, match_word(column, word.substr(0, word.rfind("percent")), needs));
  }
  if (column.kind == address) return match_address(column, word, needs);
  // "Price (EUR)" is a price, but "Weight (stone)" is not a weight in kilograms.
  const std::size_t unit = header.find_first_of("([");
  const bool any_unit = column.kind == money || column.kind == coordinate || column.name == "quantity";
  if (unit == std::string_view::npos || !any_unit) return Match::none;
  return std::min(Match::vague, match_word(column, header_word(header.substr(0, unit)), needs));
}

std::optional<double> stated_unit(const Column& column, std::string_view header) {
  if (column.measure == Measure::none) return std::nullopt;
  if (const std::optional<double> unit = unit_after_stem(column.measure, header_word(header), column.stems))
    return unit;
  if (const std::optional<double> unit = unit_in_header(column.measure, header)) return unit;
  const std::string word = header_word(header);
  const bool is_synonym = !column.lenient() && among(column.synonyms, word);
  const bool own = column.key != Key::none && (word == header_word(column.name) || is_synonym);
  return own && column.measure != Measure::share ? std::optional(1.0) : std::nullopt;
}

}  // namespace domsolve
