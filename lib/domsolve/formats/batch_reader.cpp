#include "domsolve/formats/batch_reader.hpp"

#include "domsolve/builder/batch_builder.hpp"
#include "domsolve/builder/batch_fields.hpp"
#include "domsolve/builder/id_table.hpp"
#include "domsolve/formats/json_parser.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::string_view kMeta = "meta";

// Follows the nesting of the JSON, and hands records and values to the builder.
class BatchHandler final : public JsonHandler {
 public:
  BatchHandler(JsonText& text, BatchBuilder& builder) : text_(text), builder_(builder) {
    for (const std::string_view name : kKeyNames) names_.add(name);
  }

  bool begin(Container container) override {
    Frame& frame = frames_[depth_];
    if (frame.holds == Holds::item_costs && item_ == kMeta) return false;
    if (expected() != container) refuse(container_name(container));
    if (frame.holds == Holds::records) {
      builder_.begin(frame.record, frame.count++);
      frames_[++depth_] = {Holds::keys, frame.record};
      return true;
    }
    builder_.declare_list(frame.key);
    const Record inner = field().holds_records() ? field().inner : frame.record;
    if (shape() == Shape::record) {
      builder_.begin(inner, 0);
      frames_[++depth_] = {Holds::keys, inner};
    } else {
      const Holds holds = shape() == Shape::list_of_records  ? Holds::records
                          : shape() == Shape::list_of_values ? Holds::values
                                                             : Holds::item_costs;
      frames_[++depth_] = {holds, inner, frame.key};
    }
    return true;
  }

  void end() override {
    if (frames_[depth_--].holds == Holds::keys) builder_.end();
  }

  bool key(std::string_view name) override {
    Frame& frame = frames_[depth_];
    if (frame.holds == Holds::item_costs) {
      item_ = name;
      return true;
    }
    const std::uint32_t word = names_.find(name);
    frame.field = &layout_of(frame.record)[word == kNone ? Key::none : static_cast<Key>(word)];
    frame.key = frame.field->key;
    if (const int needed = frame.field->version; needed > 1 && version() < needed) frame.key = Key::none;
    if (frame.key == Key::none && name != kMeta) {
      builder_.skip_unknown_key(name);
      return false;
    }
    // From here on, Key::none is `meta`.
    if (frame.seen.has(frame.key)) throw ValueError(kRepeatedKey);
    frame.seen.add(frame.key);
    return frame.key != Key::none;
  }

  void value(const Scalar& value) override {
    const Frame& frame = frames_[depth_];
    if (expected()) {
      if (frame.holds != Holds::keys || value.type != Scalar::Type::null) refuse(value.shown());
    } else if (frame.holds == Holds::keys) {
      if (frame.key == Key::version && !value.blank()) settle_version(read_version(value));
      builder_.set(frame.key, value);
    } else if (frame.holds == Holds::values) {
      builder_.add_to_list(frame.key, value);
    } else if (item_ != kMeta || parse_number(trim(value.text))) {  // with a cost, "meta" is an item
      builder_.add_item_cost(item_, value);
    }
  }

 private:
  enum class Holds : std::uint8_t { records, keys, values, item_costs };

  struct Frame {
    Holds holds = Holds::records;
    Record record = Record::batch;
    Key key = Key::none;  // the key at hand, or the one whose value this is
    std::uint32_t count = 0;
    KeySet seen;
    const BatchField* field = nullptr;  // of the key at hand
  };

  int version() {
    if (version_ == 0) {
      const double found = text_.find_version();
      version_ = found == 2 || found == 3 ? static_cast<int>(found) : 1;
    }
    return version_;
  }

  void settle_version(int stated) {
    // Looking ahead does not undo escapes.
    if (version_ != 0 && version_ != stated) throw ValueError("write it in plain letters, or before the other keys");
    version_ = stated;
  }

  // Of the key at hand.
  [[nodiscard]] const BatchField& field() const { return *frames_[depth_].field; }
  [[nodiscard]] Shape shape() const { return field().shape; }

  // What the next value must be, unless it is a single one.
  [[nodiscard]] std::optional<Container> expected() const {
    const Frame& frame = frames_[depth_];
    if (frame.holds == Holds::records) return Container::object;
    if (frame.holds != Holds::keys || shape() == Shape::value) return std::nullopt;
    return shape() == Shape::record || shape() == Shape::costs_by_item ? Container::object : Container::list;
  }

  [[noreturn]] void refuse(const std::string& found) const {
    if (depth_ == 0) throw ValueError("a batch is an object with stores, inventory and orders; found " + found);
    refuse_shape(expected(), found);
  }

  JsonText& text_;
  BatchBuilder& builder_;
  IdTable names_;                // numbered like Key
  int version_ = 0;              // until it is stated or looked for
  std::array<Frame, 7> frames_;  // the input, then at most: batch, orders, order, lanes, lane, item_costs
  std::size_t depth_ = 0;
  std::string item_;  // the key at hand in item_costs
};

}  // namespace

Batch read_batch(std::istream& input, const ReadLimits& limits) {
  BatchBuilder builder;
  JsonText text(input, limits);
  BatchHandler handler(text, builder);
  parse_json(text, handler);
  return builder.finish();
}

}  // namespace domsolve
