#include "domsolve/import/prepare/batch_text.hpp"

#include <algorithm>

#include "domsolve/builder/batch_keys.hpp"
#include "domsolve/formats/json_parser.hpp"
#include "domsolve/util/text.hpp"

namespace domsolve {
namespace {

// Knows which record of the batch, if any, each open container is.
class BatchWalker : public JsonHandler {
 public:
  void walk(const std::string& json, const ReadLimits& limits) {
    TextInput input(json);
    JsonText text(input, limits);
    parse_json(text, *this);
  }

 protected:
  struct Frame {
    Container container = Container::object;
    std::optional<Record> record;  // that it is, or that it lists
    std::uint32_t index = 0;       // in its list
    std::uint32_t count = 0;       // of its members or entries so far
    Key key = Key::none;           // at hand
  };

  void push(Container container) {
    Frame frame{container, Record::batch};
    if (!frames_.empty()) {
      const Frame& outer = frames_.back();
      const bool in_list = outer.container == Container::list;
      frame.record = in_list || !outer.record ? outer.record : record_under(*outer.record, outer.key);
      // In version 1 a key such as `rules` may hold anything.
      if (in_list == (container == Container::list)) frame.record.reset();
      frame.index = outer.count - 1;
    }
    frames_.push_back(frame);
  }

  void note_key(std::string_view name) {
    Frame& frame = frames_.back();
    frame.key = frame.record ? find_key(*frame.record, name) : Key::none;
  }

  [[nodiscard]] bool is_in(Record record) const {
    return frames_.back().container == Container::object && frames_.back().record == record;
  }

  std::vector<Frame> frames_;
};

class SiteFinder final : public BatchWalker {
 public:
  bool begin(Container container) override {
    if (!frames_.empty()) ++frames_.back().count;
    push(container);
    if (is_in(Record::store)) sites.stores.emplace_back();
    if (is_in(Record::order)) sites.orders.emplace_back();
    if (is_in(Record::inventory)) sites.inventory.emplace_back();
    if (is_in(Record::keep_step)) ++sites.inventory.back().steps;
    return true;
  }

  void end() override { frames_.pop_back(); }

  bool key(std::string_view name) override {
    note_key(name);
    const Key key = frames_.back().key;
    const int version = version_of(frames_.back().record.value_or(Record::batch), key);
    if (version > 1 && key != Key::postcode && key != Key::country && key != Key::region)
      sites.newer_keys.emplace(name, version);
    return key != Key::none;
  }

  void value(const Scalar& value) override {
    if (value.blank()) return;
    const Key key = frames_.back().key;
    if (is_in(Record::inventory) && key == Key::store) sites.inventory.back().store = trim(value.text);
    if (is_in(Record::inventory) && key == Key::item) sites.inventory.back().item = trim(value.text);
    if (is_in(Record::keep_step) && key == Key::forecast && reads_steps && value.as_boolean())
      sites.inventory.back().forecast_steps.push_back(frames_.back().index);
    if (!is_in(Record::store) && !is_in(Record::order)) return;
    BatchSites::Site& site = (is_in(Record::store) ? sites.stores : sites.orders).back();
    if (key == Key::postcode) site.postcode = trim(value.text);
    if (key == Key::country) site.country = trim(value.text);
    if (key == Key::lat) site.lat = value.as_number();
    if (key == Key::lon) site.lon = value.as_number();
  }

  bool reads_steps = false;  // before version 3, `keep` may hold anything
  BatchSites sites;
};

class Editor final : public BatchWalker {
 public:
  explicit Editor(const BatchEdits& edits) : edits_(edits) {}

  bool begin(Container container) override {
    if (is_in_edited_keep() && std::ranges::binary_search(keep_->dropped, steps_seen_++)) return false;
    start_entry();
    push(container);
    if (is_in(Record::inventory)) find_keep();
    out += container == Container::object ? '{' : '[';
    pending_.push_back(members_at_hand());
    // A reader holds the text in memory until it has seen the version.
    if (frames_.size() == 1) write_pending();
    return true;
  }

  void end() override {
    write_pending();
    if (is_in_edited_keep() && !keep_->added.empty()) (out += ", ") += keep_->added;
    if (is_outline() && frames_.back().count > 0) (out += '\n').append(2 * (frames_.size() - 1), ' ');
    out += frames_.back().container == Container::object ? '}' : ']';
    frames_.pop_back();
    pending_.pop_back();
    if (frames_.empty()) out += '\n';
  }

  bool key(std::string_view name) override {
    if (frames_.size() == 1 && edits_.batch.contains(name)) return false;
    note_key(name);
    const bool is_keep = is_in(Record::inventory) && frames_.back().key == Key::keep;
    if (is_keep && keep_ != nullptr && !keep_->has_others && keep_->added.empty()) return false;
    write_key(name);
    const auto replaced = pending_.back().find(name);
    if (replaced == pending_.back().end()) return true;
    out += replaced->second;
    pending_.back().erase(replaced);
    return false;
  }

  void value(const Scalar& value) override {
    start_entry();
    if (value.type == Scalar::Type::string) return append_json_string(out, value.text);
    out += value.type == Scalar::Type::null ? "null" : value.text;
  }

  std::string out;

 private:
  void find_keep() {
    const auto found = edits_.keeps.find(frames_.back().index);
    keep_ = found == edits_.keeps.end() ? nullptr : &found->second;
    steps_seen_ = 0;
  }

  [[nodiscard]] bool is_in_edited_keep() const {
    return keep_ != nullptr && frames_.size() == 4 && frames_.back().container == Container::list &&
           frames_.back().record == Record::keep_step;
  }

  // The batch, and its lists.
  [[nodiscard]] bool is_outline() const {
    return frames_.size() == 1 || (frames_.size() == 2 && frames_.back().container == Container::list);
  }

  void separate() {
    if (frames_.back().count++ > 0) out += is_outline() ? "," : ", ";
    if (is_outline()) (out += '\n').append(2 * frames_.size(), ' ');
  }

  void start_entry() {
    if (!frames_.empty() && frames_.back().container == Container::list) separate();
  }

  void write_key(std::string_view name) {
    separate();
    append_json_string(out, name);
    out += ": ";
  }

  void write_pending() {
    for (const auto& [name, json] : pending_.back()) {
      write_key(name);
      out += json;
    }
    pending_.back().clear();
  }

  [[nodiscard]] BatchEdits::Members members_at_hand() const {
    const auto members_in = [](const auto& edits, const auto& place) {
      const auto found = edits.find(place);
      return found == edits.end() ? BatchEdits::Members() : found->second;
    };
    const std::uint32_t index = frames_.back().index;
    if (frames_.size() == 1) return edits_.batch;
    if (is_in(Record::store)) return members_in(edits_.stores, index);
    if (is_in(Record::order)) return members_in(edits_.orders, index);
    if (is_in(Record::line)) return members_in(edits_.lines, std::pair(frames_[frames_.size() - 3].index, index));
    if (is_in(Record::inventory) && keep_ != nullptr && !keep_->has_others && !keep_->added.empty())
      return {{"keep", '[' + keep_->added + ']'}};
    return {};
  }

  const BatchEdits& edits_;
  const BatchEdits::Keep* keep_ = nullptr;  // of the last inventory row
  std::uint32_t steps_seen_ = 0;
  std::vector<BatchEdits::Members> pending_;  // for each frame, those not yet written
};

}  // namespace

BatchSites sites_in(const std::string& json, int version, const ReadLimits& limits) {
  SiteFinder finder;
  finder.reads_steps = version >= 3;
  finder.walk(json, limits);
  return std::move(finder.sites);
}

std::string edited(const std::string& json, const BatchEdits& edits, const ReadLimits& limits) {
  Editor editor(edits);
  editor.walk(json, limits);
  return std::move(editor.out);
}

}  // namespace domsolve
