#include "domsolve/formats/batch_reader.hpp"

#include "domsolve/builder/batch_builder.hpp"
#include "domsolve/formats/json_parser.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

constexpr std::string_view kMeta = "meta";

// Follows the nesting of the JSON, and hands records and values to the builder.
class BatchHandler final : public JsonHandler {
 public:
  explicit BatchHandler(BatchBuilder& builder) : builder_(builder) {}

  bool begin(Container container) override {
    Frame& frame = frames_[depth_];
    if (frame.holds == Holds::item_costs && item_ == kMeta) return false;
    if (expected() != container) refuse(container_name(container));
    if (frame.holds == Holds::records) {
      builder_.begin(frame.record, frame.count++);
      frames_[++depth_] = {Holds::keys, frame.record};
    } else {
      builder_.declare_list(frame.key);
      const std::optional<Record> listed = record_listed_by(frame.key);
      const Holds holds = listed ? Holds::records : container == Container::list ? Holds::stores : Holds::item_costs;
      frames_[++depth_] = {holds, listed.value_or(frame.record), frame.key};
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
    frame.key = find_key(frame.record, name);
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
      builder_.set(frame.key, value);
    } else if (frame.holds == Holds::stores) {
      builder_.add_store_to(frame.key, value);
    } else if (item_ != kMeta || parse_number(trim(value.text))) {  // with a cost, "meta" is an item
      builder_.add_item_cost(item_, value);
    }
  }

 private:
  enum class Holds : std::uint8_t { records, keys, stores, item_costs };

  struct Frame {
    Holds holds = Holds::records;
    Record record = Record::batch;
    Key key = Key::none;  // the key at hand, or the one whose value this is
    std::uint32_t count = 0;
    KeySet seen;
  };

  // What the next value must be, unless it is a single one.
  [[nodiscard]] std::optional<Container> expected() const {
    const Frame& frame = frames_[depth_];
    if (frame.holds == Holds::records) return Container::object;
    return frame.holds == Holds::keys ? containers_[static_cast<std::size_t>(frame.key)] : std::nullopt;
  }

  [[noreturn]] void refuse(const std::string& found) const {
    if (depth_ == 0) throw ValueError("a batch is an object with stores, inventory and orders; found " + found);
    refuse_shape(expected(), found);
  }

  using Containers = std::array<std::optional<Container>, kKeyNames.size()>;
  static Containers containers_by_key() {
    Containers containers;
    for (std::size_t index = 0; index < containers.size(); ++index) {
      const auto key = static_cast<Key>(index);
      const bool lists_stores = key == Key::allowed_stores || key == Key::excluded_stores;
      if (lists_stores || record_listed_by(key)) containers[index] = Container::list;
      if (key == Key::item_costs) containers[index] = Container::object;
    }
    return containers;
  }

  BatchBuilder& builder_;
  const Containers containers_ = containers_by_key();
  std::array<Frame, 7> frames_;  // the input, then at most: batch, orders, order, lanes, lane, item_costs
  std::size_t depth_ = 0;
  std::string item_;  // the key at hand in item_costs
};

}  // namespace

Batch read_batch(std::istream& input, const ReadLimits& limits) {
  BatchBuilder builder;
  BatchHandler handler(builder);
  parse_json(input, limits, handler);
  return builder.finish();
}

}  // namespace domsolve
