// The kinds of value that a batch's keys have: each one's range, how it is read, and how it is written.
#pragma once

#include "domsolve/builder/batch_fields.hpp"
#include "domsolve/builder/batch_limits.hpp"

namespace domsolve::kinds {

// Each has read(const Reading&), which throws ValueError, and write(const Writing&, value).

struct Number {
  double least = 0;
  double most = kInfinity;

  [[nodiscard]] double read(const Reading& in) const { return in.value.as_number(least, most); }
  static void write(const Writing& to, double value) { to.out.literal(format_exact(value)); }
};
inline constexpr Number kMoney{-kMaxMoney, kMaxMoney};
inline constexpr Number kCost{0, kMaxMoney};  // also of a penalty
inline constexpr Number kMeasure{0, kMaxMeasure};
inline constexpr Number kUpperLimit;
inline constexpr Number kShare{0, 1};
inline constexpr Number kSurcharge{0, 100};

inline constexpr struct Priority : Number { static double read(const Reading& in); } kPriority{};

inline constexpr struct RoundingStep : Number { static double read(const Reading& in); } kRoundingStep{};

struct Degrees : Number {
  [[nodiscard]] double read(const Reading& in) const;
};
inline constexpr Degrees kLatitude{{-90, 90}};
inline constexpr Degrees kLongitude{{-180, 180}};

struct WholeDays : Number {
  [[nodiscard]] std::int32_t read(const Reading& in) const;
};
inline constexpr WholeDays kDay{{0, kMaxDay}};
inline constexpr WholeDays kHorizon{{0, kLongestHorizon}};
inline constexpr WholeDays kDayPastOrAhead{{-kDay.most, kDay.most}};

struct Units {
  double least = 0;

  // Rounds to 0.001, with a warning.
  [[nodiscard]] Quantity read(const Reading& in) const;
  static void write(const Writing& to, Quantity value) { to.out.literal(format_quantity(value)); }
};
inline constexpr Units kUnits;
inline constexpr Units kSignedUnits{-kMaxQuantity};

inline constexpr struct SomeUnits : Units { static Quantity read(const Reading& in); } kSomeUnits{};

inline constexpr struct Count {
  static std::int64_t read(const Reading& in) { return in.value.as_count(); }
  static void write(const Writing& to, std::int64_t value) { to.out.literal(std::to_string(value)); }
} kCount{};

inline constexpr struct Flag {
  static bool read(const Reading& in) { return in.value.as_boolean(); }
  static void write(const Writing& to, bool value) { to.out.literal(value ? "true" : "false"); }
} kFlag{};

inline constexpr struct Text {
  static std::string_view read(const Reading& in) { return in.value.as_id(); }
  static void write(const Writing& to, std::string_view value) { to.out.text(value); }
} kText{};

inline constexpr struct SplitWord {
  static Split read(const Reading& in) { return static_cast<Split>(in.value.as_choice(kSplitNames)); }
  static void write(const Writing& to, Split value) { to.out.text(kSplitNames[static_cast<std::size_t>(value)]); }
} kSplit{};

// References. Each is read as the number of a name, and written from the index that linking has made of it.

inline constexpr struct StoreName {
  static std::uint32_t read(const Reading& in);
  // In a list, where it may mean a group.
  static std::uint32_t read_listed(const Reading& in);
  static void write(const Writing& to, StoreIndex store) { to.out.text(to.batch.stores[store].id); }
} kStoreName{};

inline constexpr struct ItemName {
  static std::uint32_t read(const Reading& in);
  static void write(const Writing& to, ItemIndex item) { to.out.text(to.batch.items[item].id); }
} kItemName{};

inline constexpr struct MethodName {
  static std::uint32_t read(const Reading& in) { return in.draft.methods.add(in.value.as_id()); }
  static void write(const Writing& to, std::uint32_t method) { to.out.text(to.batch.methods[method]); }
} kMethodName{};

inline constexpr struct ServiceName {
  static std::uint32_t read(const Reading& in);
  static void write(const Writing& to, std::uint32_t service) {
    MethodName::write(to, to.batch.services[service].name);
  }
} kServiceName{};

inline constexpr struct CartonName {
  static std::uint32_t read(const Reading& in);
  static void write(const Writing& to, std::uint32_t carton) { to.out.text(to.batch.cartons[carton].id); }
} kCartonName{};

// Zone rows and price rows make zones; a size rule only refers to them.
inline constexpr struct ZoneName {
  static std::uint32_t read(const Reading& in);
  static void write(const Writing& to, std::uint32_t zone) { to.out.text(to.source.service->zone_prices[zone].name); }
} kZoneName{};

// Lists with ways of their own. Each add_ reads one entry.
void add_group(const Reading& in);
void add_closed_day(const Reading& in);
void add_method(const Reading& in);
void add_side(const Reading& in);
void add_tag(const Reading& in);
void write_closed_days(const Writing& to);
void write_tags(const Writing& to, std::uint32_t set);

template <class Kind, class Values>
void write_list(const Writing& to, const Kind& kind, const Values& values) {
  to.out.begin_list();
  for (const auto& value : values) kind.write(to, value);
}

}  // namespace domsolve::kinds
