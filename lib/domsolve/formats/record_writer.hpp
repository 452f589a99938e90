// The values of a batch's records as JSON, by the table of fields.
#pragma once

#include "domsolve/builder/batch_fields.hpp"
#include "domsolve/formats/json_writer.hpp"
#include "domsolve/formats/store_list_text.hpp"

namespace domsolve {

class RecordWriter {
 public:
  explicit RecordWriter(const Batch& batch) : batch_(batch), filters_(filter_texts(batch)) {}

  // All but its defaults and the records that it holds. `Json` is JsonLine or JsonOutline.
  template <class Json>
  void write(Json& json, Record record, const RecordSource& source) const {
    Sink sink(filters_);
    const RecordLayout& layout = layout_of(record);
    for (const Key key : layout.keys.all()) {
      const BatchField& field = layout[key];
      if (field.write == nullptr) continue;
      field.write({batch_, source, field.is_required || source.stated.has(key), sink});
      if (sink.json.empty()) continue;
      json.raw(key_name(key), std::exchange(sink.in_list, false) ? sink.json += ']' : sink.json);
      sink.json.clear();
    }
  }

  // As a list on the same line, unless there are none.
  template <class T>
  void write_inner(JsonLine& json, Record record, std::span<const T> records) const {
    if (records.empty()) return;
    JsonLine list = json.list(key_name(key_of(record)));
    for (const T& inner : records) {
      JsonLine entry = list.object();
      write(entry, record, {&inner});
    }
  }

 private:
  struct Sink final : ValueSink {
    explicit Sink(const std::vector<FilterText>& texts) : filters(texts) {}

    void literal(std::string_view value) override { entry() += value; }
    void text(std::string_view value) override { append_json_string(entry(), value); }
    void begin_list() override {
      json = "[";
      in_list = true;
    }
    void stores(std::uint32_t filter, bool excluded) override {
      json = excluded ? filters[filter].excluded : filters[filter].allowed;
    }
    std::string& entry() { return json.size() > 1 ? json += ", " : json; }

    const std::vector<FilterText>& filters;
    std::string json;
    bool in_list = false;
  };

  const Batch& batch_;
  std::vector<FilterText> filters_;
};

}  // namespace domsolve
