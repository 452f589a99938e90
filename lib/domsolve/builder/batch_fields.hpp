// The table of a batch's keys. Reading, writing, versions, order_defaults and the hints on unknown keys all go by it.
#pragma once

#include "domsolve/builder/open_record.hpp"
#include "domsolve/builder/scalar.hpp"

namespace domsolve {

// What a key holds.
enum class Shape : std::uint8_t { value, list_of_values, record, list_of_records, costs_by_item };

// A value, or one entry of a list, on its way into the draft.
struct Reading {
  BatchDraft& draft;
  OpenRecord& open;
  Key key;
  const Scalar& value;

  [[nodiscard]] Spot spot() const { return open.spot.at(key); }
  template <class T>
  [[nodiscard]] T& record() const {
    return *std::get<T*>(open.record);
  }
};

// Takes the value of one key: one call, or begin_list() and a call for each entry. With no call, the key is left out.
class ValueSink {
 public:
  virtual ~ValueSink() = default;

  virtual void literal(std::string_view number_or_boolean) = 0;
  virtual void text(std::string_view text) = 0;
  virtual void begin_list() = 0;
  // A whole list, of that one of Batch::filters.
  virtual void stores(std::uint32_t filter, bool excluded) = 0;
};

// A record of a finished batch.
struct RecordSource {
  RecordTypes::Written record;
  KeySet stated;                     // keys to write even where they have their default
  const Service* service = nullptr;  // of a zone row, a price row or a size rule
  std::uint32_t zone = 0;            // of a price row
};

// A value on its way out.
struct Writing {
  const Batch& batch;
  const RecordSource& source;
  bool stated;
  ValueSink& out;

  template <class T>
  [[nodiscard]] const T& record() const {
    return *std::get<const T*>(source.record);
  }
};

struct BatchField {
  Key key = Key::none;
  void (*read)(const Reading&) = nullptr;   // throws ValueError
  void (*write)(const Writing&) = nullptr;  // none for what holds records
  void (*start)(const Reading&) = nullptr;  // for a list that means something even if it stays empty
  void (*inherit)(BatchDraft&, Order& order, const Order& defaults) = nullptr;  // for a key of order_defaults
  Shape shape = Shape::value;
  Record inner = Record::batch;  // that it holds
  std::uint8_t version = 1;      // the first that has it
  bool is_required = false;

  [[nodiscard]] constexpr bool holds_records() const {
    return shape == Shape::record || shape == Shape::list_of_records;
  }
};

class KeyList {
 public:
  constexpr void add(Key key) { keys_.at(size_++) = key; }
  [[nodiscard]] constexpr std::span<const Key> all() const { return {keys_.data(), size_}; }

 private:
  std::array<Key, 32> keys_{};
  std::size_t size_ = 0;
};

struct RecordLayout {
  Record parent = Record::batch;
  Key key = Key::none;  // of the parent, that holds such records
  KeyList keys;
  KeyList required;
  std::array<std::uint8_t, kKeyNames.size()> positions{};  // of `fields`
  std::array<BatchField, 33> fields{BatchField{.version = 0}};

  // A key that the record does not have gives Key::none and version 0.
  [[nodiscard]] constexpr const BatchField& operator[](Key wanted) const {
    return fields[positions[static_cast<std::size_t>(wanted)]];
  }
};

extern const std::array<RecordLayout, kRecordCount> kRecordLayouts;

inline const RecordLayout& layout_of(Record record) { return kRecordLayouts[static_cast<std::size_t>(record)]; }

}  // namespace domsolve
