#include "domsolve/model/route_index_zones.hpp"

#include <map>
#include <numeric>
#include <set>
#include <tuple>
#include <unordered_map>

#include "domsolve/model/errors.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve::route_index {
namespace {

constexpr std::size_t kMostCells = 1 << 22;     // of a layer that is spelt out
constexpr std::size_t kMostSteps = 60'000'000;  // in building one chart's index

// Remembers a key for each spelling, since there are few.
class Spellings {
 public:
  explicit Spellings(std::string (*make_key)(std::string_view)) : make_key_(make_key) {}

  const std::string& operator()(const std::string& text) {
    const auto [entry, is_new] = keys_.try_emplace(text);
    if (is_new) entry->second = make_key_(text);
    return entry->second;
  }

 private:
  std::string (*make_key_)(std::string_view);
  std::unordered_map<std::string, std::string> keys_;
};

// The keys of one length, from `first` to `last`.
struct KeyRange {
  std::string first;
  std::string last;
};

std::optional<KeyRange> keys_of(const PostcodeRange& range, bool british) {
  std::optional<std::string> first = prefix_key(range.first, british);
  std::optional<std::string> last = range.last == range.first ? first : prefix_key(range.last, british);
  if (!first || !last || first->empty()) return std::nullopt;
  const std::size_t length = std::max(first->size(), last->size());
  first->resize(length, '\0');
  last->resize(length, '\xff');
  if (*last < *first) return std::nullopt;
  return KeyRange{*first, *last};
}

// What the rows of a layer test.
struct Tests {
  bool origin = false;
  bool country = false;
  bool region = false;
  bool british = false;
  std::size_t length = 0;  // of the key of the order's postcode

  auto operator<=>(const Tests&) const = default;  // NOLINT(modernize-use-nullptr): it means the implicit 0

  [[nodiscard]] std::string key(const std::string& in_country, const std::string& in_region,
                                std::string_view postcode) const {
    std::string key;
    if (country) key.append(in_country).push_back('\0');
    if (region) key.append(in_region).push_back('\0');
    return key.append(postcode.substr(0, length));
  }
};

// A row in a layer.
struct Entry {
  std::uint32_t row = 0;
  std::string first;
  std::string beyond;  // the least key after its last
  Range segments;
};

bool is_digits(std::string_view code, std::size_t count) {
  return code.size() == count && std::ranges::all_of(code, [](char c) { return c >= '0' && c <= '9'; });
}

std::string likely_country(const std::vector<Postcode>& postcodes, const std::vector<AddressKeys>& keys) {
  std::set<std::string_view> named;
  for (const AddressKeys& key : keys) {
    if (!key.country.empty()) named.insert(key.country);
  }
  if (!named.empty()) return named.size() == 1 ? std::string(*named.begin()) : "";
  const auto zip_codes = std::ranges::count_if(
      postcodes, [](const Postcode& postcode) { return postcode.country == "US" || is_digits(postcode.code, 5); });
  const auto shorter = std::ranges::count_if(postcodes, [](const Postcode& p) { return is_digits(p.code, 4); });
  return zip_codes > shorter ? "US" : "";
}

}  // namespace

std::vector<AddressKeys> address_keys(const Batch& batch) {
  Spellings countries(country_key);
  Spellings regions(region_key);
  std::vector<AddressKeys> keys;
  std::vector<Postcode> postcodes;
  for (const Address& address : batch.addresses) {
    AddressKeys& key = keys.emplace_back();
    key.country = countries(address.country);
    key.region = regions(address.region);
    postcodes.push_back(read_postcode(address.postcode, key.country));
  }
  const std::string country = likely_country(postcodes, keys);
  for (std::size_t index = 0; index < keys.size(); ++index) {
    const Postcode& postcode = postcodes[index];
    // Three digits alone are more likely the beginning of a code than one that has lost two zeros.
    const bool guess = postcode.country.empty() && !country.empty() && !is_digits(postcode.code, 3);
    keys[index].postcode = key_of(guess ? read_postcode(batch.addresses[index].postcode, country) : postcode);
  }
  keys.emplace_back();
  return keys;
}

class ZoneIndex::Builder {
 public:
  Builder(const Batch& batch, const Service& service, const std::vector<AddressKeys>& addresses, ZoneIndex& index)
      : batch_(batch), service_(service), addresses_(addresses), index_(index) {
    for (StoreIndex store = 0; store < batch.stores.size(); ++store) {
      const PostcodeKey& key = postcode_of(store);
      by_postcode_[key.british ? 1 : 0].emplace_back(key.text, store);
    }
    for (auto& stores : by_postcode_) std::ranges::sort(stores);
  }

  void build(bool residential) {
    for (auto& [tests, entries] : entries_by_layer(residential)) {
      Layer layer{.first_row = entries.front().row};
      const std::uint32_t segments = cut_into_segments(tests, entries, layer);
      if (std::ranges::all_of(layer.segment_of, [](std::uint32_t segment) { return segment == 0; })) continue;
      fill_columns(entries, layer);
      if (segments * layer.columns <= kMostCells) spell_out(segments, layer);
      index_.layers_.push_back(std::move(layer));
    }
    std::ranges::stable_sort(index_.layers_, {}, &Layer::first_row);
  }

 private:
  [[nodiscard]] const PostcodeKey& postcode_of(StoreIndex store) const {
    return addresses_[std::min(batch_.stores[store].address, size32(addresses_) - 1)].postcode;
  }

  void spend(std::size_t steps) {
    steps_ += steps;
    if (steps_ <= kMostSteps) return;
    throw InputError("service " + in_quotes(batch_.methods[service_.name]) +
                     ": too many of its zone rows overlap. Remove rows that earlier ones cover, or give each origin "
                     "rows of its own");
  }

  [[nodiscard]] std::map<Tests, std::vector<Entry>> entries_by_layer(bool residential) const {
    Spellings countries(country_key);
    Spellings regions(region_key);
    const bool any_british = std::ranges::any_of(addresses_, [](const AddressKeys& a) { return a.postcode.british; });
    std::map<Tests, std::vector<Entry>> layers;
    for (std::uint32_t index = 0; index < service_.zones.size(); ++index) {
      const ZoneRow& row = service_.zones[index];
      if (row.residential.value_or(residential) != residential) continue;
      const auto add = [&](bool british, const std::optional<KeyRange>& range) {
        if (!range) return;
        const Tests tests{row.filter != kNone || !row.from.first.empty(), !row.country.empty(), !row.region.empty(),
                          british, range->first.size()};
        const std::string& country = countries(row.country);
        const std::string& region = regions(row.region);
        layers[tests].push_back(
            {index, tests.key(country, region, range->first), tests.key(country, region, range->last) + '\0'});
      };
      add(false, row.to.first.empty() ? KeyRange{} : keys_of(row.to, false));
      if (any_british) add(true, keys_of(row.to, true));
    }
    return layers;
  }

  // Returns their number. Segment 0 is in no row.
  std::uint32_t cut_into_segments(const Tests& tests, std::vector<Entry>& entries, Layer& layer) {
    std::vector<std::string_view> ends;
    for (const Entry& entry : entries) ends.insert(ends.end(), {entry.first, entry.beyond});
    std::ranges::sort(ends);
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    const auto segment_of = [&ends](std::string_view key) {
      return static_cast<std::uint32_t>(std::ranges::upper_bound(ends, key) - ends.begin());
    };
    for (Entry& entry : entries) entry.segments = {segment_of(entry.first), segment_of(entry.beyond)};

    for (const AddressKeys& address : addresses_) {
      const PostcodeKey& postcode = address.postcode;
      const bool has_key =
          tests.length == 0 || (postcode.british == tests.british && postcode.text.size() >= tests.length);
      layer.segment_of.push_back(has_key ? segment_of(tests.key(address.country, address.region, postcode.text)) : 0);
      if (tests.length == 0 && !tests.country && !tests.region) break;
    }
    spend(layer.segment_of.size() + batch_.stores.size());
    return size32(ends) + 1;
  }

  // Calls visit(store) for each store that meets the row's `stores` and `from`.
  template <class Visit>
  void for_each_origin(const ZoneRow& row, const Visit& visit) {
    const auto admit = [&](StoreIndex store) {
      spend(1);
      if (batch_.admits(row.filter, store)) visit(store);
    };
    if (!row.from.first.empty()) {
      for (const bool british : {false, true}) {
        const auto& stores = by_postcode_[british ? 1 : 0];
        const std::optional<KeyRange> range = stores.empty() ? std::nullopt : keys_of(row.from, british);
        if (!range) continue;
        const std::size_t length = range->first.size();
        auto store = std::ranges::lower_bound(stores, std::string_view(range->first), {}, &KeyedStore::first);
        for (; store != stores.end() && store->first.substr(0, length) <= range->last; ++store) {
          if (store->first.size() >= length) admit(store->second);
        }
      }
    } else if (row.filter != kNone && batch_.filters[row.filter].allowed) {
      for (const StoreIndex store : *batch_.filters[row.filter].allowed) admit(store);
    } else {
      for (StoreIndex store = 0; store < batch_.stores.size(); ++store) admit(store);
    }
  }

  void fill_columns(const std::vector<Entry>& entries, Layer& layer) {
    // A group is the entries with the same conditions on the store.
    std::map<std::tuple<std::uint32_t, std::string_view, std::string_view>, std::uint32_t> group_of;
    std::vector<std::vector<const Entry*>> groups;
    IndexedVector<StoreIndex, std::vector<std::uint32_t>> groups_of_store(batch_.stores.size());
    for (const Entry& entry : entries) {
      const ZoneRow& row = service_.zones[entry.row];
      const auto [found, is_new] = group_of.try_emplace({row.filter, row.from.first, row.from.last}, size32(groups));
      if (is_new) {
        for_each_origin(row, [&](StoreIndex store) { groups_of_store[store].push_back(size32(groups)); });
        groups.emplace_back();
      }
      groups[found->second].push_back(&entry);
    }

    std::map<std::vector<std::uint32_t>, std::uint32_t> columns;
    for (std::vector<std::uint32_t>& of_store : groups_of_store) {
      const auto [column, is_new] = columns.try_emplace(std::move(of_store), size32(columns));
      layer.column_of.push_back(column->second);
      if (!is_new) continue;
      std::vector<const Entry*> rows;
      for (const std::uint32_t group : column->first)
        rows.insert(rows.end(), groups[group].begin(), groups[group].end());
      std::ranges::sort(rows, {}, &Entry::row);
      layer.runs.push_back(runs_of(rows));
    }
    layer.columns = columns.size();
  }

  std::vector<Run> runs_of(const std::vector<const Entry*>& entries) {
    spend(2 * entries.size());
    std::vector<std::uint32_t> starts{0};
    for (const Entry* entry : entries) starts.insert(starts.end(), {entry->segments.begin, entry->segments.end});
    std::ranges::sort(starts);
    starts.erase(std::unique(starts.begin(), starts.end()), starts.end());

    // Later rows pass over a run once a row without a max_km has settled it, by pointers that are shortened in use.
    std::vector<std::size_t> next_open(starts.size());
    std::iota(next_open.begin(), next_open.end(), 0);
    const auto open_from = [&next_open](std::size_t run) {
      while (next_open[run] != run) run = next_open[run] = next_open[next_open[run]];
      return run;
    };
    std::vector<Run> runs;
    runs.reserve(starts.size());
    for (const std::uint32_t start : starts) runs.push_back({start});
    for (const Entry* entry : entries) {
      const Reach reach{service_.zones[entry->row].max_km, entry->row};
      const std::size_t first = std::ranges::lower_bound(starts, entry->segments.begin) - starts.begin();
      for (std::size_t run = open_from(first); starts[run] < entry->segments.end; run = open_from(run + 1)) {
        add_to_cell(reach, runs[run].cell);
        if (reach.km == kInfinity) next_open[run] = run + 1;
      }
    }
    const auto same_cell = [](const Run& a, const Run& b) { return a.cell == b.cell; };
    runs.erase(std::unique(runs.begin(), runs.end(), same_cell), runs.end());
    return runs;
  }

  void add_to_cell(Reach reach, Cell& cell) {
    if (cell == kNone && reach.km == kInfinity) {
      cell = reach.row;
      return;
    }
    spend(cell == kNone ? 8 : 2);
    if (cell == kNone) {
      cell = kByDistance + size32(index_.reaches_);
      index_.reaches_.emplace_back();
    }
    add_reach(index_.reaches_[cell - kByDistance], reach);
  }

  static void spell_out(std::uint32_t segments, Layer& layer) {
    layer.cells.resize(segments * layer.columns);
    for (std::size_t column = 0; column < layer.columns; ++column) {
      std::uint32_t segment = segments;
      for (auto run = layer.runs[column].rbegin(); segment > 0; ++run) {
        while (segment > run->segment) layer.cells[--segment * layer.columns + column] = run->cell;
      }
    }
    layer.runs.clear();
  }

  using KeyedStore = std::pair<std::string_view, StoreIndex>;

  const Batch& batch_;
  const Service& service_;
  const std::vector<AddressKeys>& addresses_;
  ZoneIndex& index_;
  std::array<std::vector<KeyedStore>, 2> by_postcode_;  // other keys, and British ones
  std::size_t steps_ = 0;
};

ZoneIndex::ZoneIndex(const Batch& batch, const Service& service, const std::vector<AddressKeys>& addresses,
                     bool residential) {
  Builder(batch, service, addresses, *this).build(residential);
}

}  // namespace domsolve::route_index
