// Makers of the rows of batch_fields.cpp, for the ways in which a record keeps a value.
#pragma once

#include "domsolve/builder/value_kinds.hpp"

namespace domsolve::rows {

struct Row : BatchField {
  bool has_default = false;  // in order_defaults

  // It comes first, or clang 14 takes it for undefined.
  template <class Owner, class T>
  [[nodiscard]] constexpr Row with(T Owner::*member, T value) const {
    Row row = *this;
    row.*member = value;
    return row;
  }

  [[nodiscard]] constexpr Row required() const { return with(&BatchField::is_required, true); }
  // A key is never older than its record.
  [[nodiscard]] constexpr Row since(std::uint8_t first) const { return with(&BatchField::version, first); }
  [[nodiscard]] constexpr Row list() const { return with(&BatchField::shape, Shape::list_of_values); }
  [[nodiscard]] constexpr Row read_by(decltype(read) reader) const { return with(&BatchField::read, reader); }
  [[nodiscard]] constexpr Row written_by(decltype(write) writer) const { return with(&BatchField::write, writer); }
  [[nodiscard]] constexpr Row started_by(decltype(start) starter) const { return with(&BatchField::start, starter); }
  [[nodiscard]] constexpr Row without_default() const { return with(&Row::has_default, false); }
};

template <class Owner, class T>
Owner owner_of(T Owner::*);
template <auto kMember>
using OwnerOf = decltype(owner_of(kMember));

template <class Owner>
const Owner kBlank{};

template <class T>
const T& unwrapped(const T& value) {
  return value;
}
template <class T>
const T& unwrapped(const std::optional<T>& value) {
  return *value;  // NOLINT(bugprone-unchecked-optional-access): it differs from the blank record's
}

// An order's members may come from order_defaults.
template <auto kMember>
constexpr Row inheriting(Row row) {
  if constexpr (std::is_same_v<OwnerOf<kMember>, Order>) {
    row.has_default = true;
    row.inherit = [](BatchDraft&, Order& order, const Order& defaults) { order.*kMember = defaults.*kMember; };
  }
  return row;
}

// A plain member. Its default is that of the struct, and is not written.
template <auto kMember, const auto& kKind>
constexpr Row member(Key key) {
  using Owner = OwnerOf<kMember>;
  const auto read = [](const Reading& in) {
    auto& value = in.record<Owner>().*kMember;
    using T = std::remove_cvref_t<decltype(unwrapped(value))>;
    if constexpr (std::is_arithmetic_v<T>) {
      value = static_cast<T>(kKind.read(in));
    } else {
      value = kKind.read(in);
    }
  };
  const auto write = [](const Writing& to) {
    const auto& value = to.record<Owner>().*kMember;
    if (to.stated || value != kBlank<Owner>.*kMember) kKind.write(to, unwrapped(value));
  };
  return inheriting<kMember>({{key, read, write}});
}

// A list of numbers or names that is not the same when empty as when left out.
template <auto kMember, const auto& kKind>
constexpr Row optional_list(Key key) {
  using Owner = OwnerOf<kMember>;
  const auto start = [](const Reading& in) { (in.record<Owner>().*kMember).emplace(); };
  const auto read = [](const Reading& in) {
    if (auto& list = in.record<Owner>().*kMember) list->push_back(static_cast<std::uint32_t>(kKind.read(in)));
  };
  const auto write = [](const Writing& to) {
    if (const auto& list = to.record<Owner>().*kMember) kinds::write_list(to, kKind, *list);
  };
  return Row{{key, read, write, start}}.list();
}

constexpr Row records(Key key, Record inner) { return {{.key = key, .shape = Shape::list_of_records, .inner = inner}}; }

template <class Owner, Key kKey>
constexpr Row coordinate() {
  constexpr bool kIsLat = kKey == Key::lat;
  const auto read = [](const Reading& in) {
    (kIsLat ? in.open.lat : in.open.lon) = (kIsLat ? kinds::kLatitude : kinds::kLongitude).read(in);
  };
  const auto write = [](const Writing& to) {
    if (const auto& place = to.record<Owner>().place) kinds::Number::write(to, kIsLat ? place->lat() : place->lon());
  };
  return {{kKey, read, write}};
}

template <class Owner, std::string Address::*kPart>
constexpr Row address_part(Key key) {
  const auto read = [](const Reading& in) { in.open.address.*kPart = in.value.as_id(); };
  const auto write = [](const Writing& to) {
    const std::uint32_t address = to.record<Owner>().address;
    if (address != kNone && !(to.batch.addresses[address].*kPart).empty())
      to.out.text(to.batch.addresses[address].*kPart);
  };
  return {{key, read, write}};
}

enum class Listed : std::uint8_t { allowed, excluded };

// One of the two lists of the record's filter.
template <class Owner, Listed kListed>
constexpr Row store_list(Key key) {
  constexpr bool kExcluded = kListed == Listed::excluded;
  const auto read = [](const Reading& in) {
    (kExcluded ? in.open.excluded : in.open.allowed).push_back(kinds::StoreName::read_listed(in));
  };
  const auto write = [](const Writing& to) {
    if (to.record<Owner>().filter != kNone) to.out.stores(to.record<Owner>().filter, kExcluded);
  };
  Row row{{key, read, write}};
  if constexpr (std::is_same_v<Owner, Order>) {
    row.has_default = true;
    row.inherit = [](BatchDraft& draft, Order& order, const Order& defaults) {
      constexpr auto kList = kExcluded ? &StoreLists::Filter::excluded : &StoreLists::Filter::allowed;
      StoreLists::Filter lists = draft.store_lists.filter(order.filter);
      lists.*kList = draft.store_lists.filter(defaults.filter).*kList;
      order.filter = draft.store_lists.add_filter(lists);
    };
  }
  return row.list();
}

template <auto kMember>
constexpr Row tag_list(Key key) {
  const auto write = [](const Writing& to) { kinds::write_tags(to, to.record<OwnerOf<kMember>>().*kMember); };
  return inheriting<kMember>({{key, kinds::add_tag, write}}).list();
}

// One end of a zone row's range. The last is written only where it differs.
template <PostcodeRange ZoneRow::*kRange, std::string PostcodeRange::*kEnd>
constexpr Row postcode_end(Key key) {
  const auto read = [](const Reading& in) { in.record<ZoneRow>().*kRange.*kEnd = in.value.as_id(); };
  const auto write = [](const Writing& to) {
    const PostcodeRange& range = to.record<ZoneRow>().*kRange;
    if (kEnd == &PostcodeRange::first ? !range.first.empty() : range.last != range.first) to.out.text(range.*kEnd);
  };
  return {{key, read, write}};
}

}  // namespace domsolve::rows
