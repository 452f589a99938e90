// The table of a batch's keys, against the schema, the manual, the stored batches and the writer.
#include "domsolve/builder/batch_fields.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <set>

#include "domsolve/formats/schemas.hpp"
#include "formats/batch_text.hpp"
#include "support/process.hpp"

namespace domsolve {
namespace {

using Json = nlohmann::json;
using Words = std::set<std::string>;

Words words_of(std::span<const Key> keys) {
  Words words;
  for (const Key key : keys) words.emplace(key_name(key));
  return words;
}

class SchemaWalk {
 public:
  void expect_record(const Json& schema, Record record, int first_version) {
    SCOPED_TRACE(key_name(key_of(record)));
    ++records;
    Words keys;
    for (const auto& property : schema["properties"].items()) keys.insert(property.key());
    EXPECT_EQ(keys.erase("meta"), 1);
    ASSERT_EQ(keys, words_of(keys_of(record)));
    EXPECT_EQ(schema.value("required", Words()), words_of(layout_of(record).required.all()));
    for (const Key key : keys_of(record)) {
      expect_field(schema["properties"][std::string(key_name(key))], layout_of(record)[key], first_version);
    }
  }

  const Json root = Json::parse(batch_schema());
  std::size_t records = 0;

 private:
  const Json& target_of(const Json& reference) const {
    return root[Json::json_pointer(reference["$ref"].get<std::string>().substr(1))];
  }

  bool is_list(const Json& schema) const {
    return schema.contains("items") || (schema.contains("$ref") && is_list(target_of(schema)));
  }

  void expect_field(const Json& schema, const BatchField& field, int first_version) {
    SCOPED_TRACE(key_name(field.key));
    const std::string description = schema["description"];
    EXPECT_EQ(description.starts_with("Version ") ? std::stoi(description.substr(8)) : first_version, field.version);
    EXPECT_EQ(is_list(schema), field.shape == Shape::list_of_values || field.shape == Shape::list_of_records);
    if (!field.holds_records()) return;
    expect_record(target_of(field.shape == Shape::record ? schema["anyOf"][0] : schema["items"]), field.inner,
                  field.version);
  }
};

TEST(BatchFields, TheSchemaHasTheSameKeysShapesAndVersions) {
  SchemaWalk walk;
  walk.expect_record(walk.root, Record::batch, 1);
  EXPECT_EQ(walk.records, kRecordCount);
}

TEST(BatchFields, TheManualAndTheFuzzersHaveEveryWord) {
  const std::string manual = file_text(DOMSOLVE_SOURCE_DIR "/docs/format.md");
  const std::string dictionary = file_text(DOMSOLVE_SOURCE_DIR "/tests/fuzz/words.dict");
  for (const std::string_view name : std::span(kKeyNames).subspan(1)) {
    EXPECT_NE(manual.find('`' + std::string(name) + '`'), std::string::npos) << name;
    EXPECT_NE(dictionary.find('"' + std::string(name) + '"'), std::string::npos) << name;
  }
}

void collect_keys(const Json& object, Record record, std::set<std::pair<Record, Key>>& found) {
  for (const auto& member : object.items()) {
    const Key key = find_key(record, member.key());
    found.emplace(record, key);
    const std::optional<Record> inner = record_under(record, key);
    if (!inner) continue;
    for (const Json& entry : member.value().is_array() ? member.value() : Json::array({member.value()})) {
      collect_keys(entry, *inner, found);
    }
  }
}

// With the keys of order_defaults counted as an order's, since the writer puts them there.
void expect_every_key_of(int version, const std::string& json) {
  std::set<std::pair<Record, Key>> found;
  collect_keys(Json::parse(json), Record::batch, found);
  for (std::size_t index = 0; index < kRecordCount; ++index) {
    const auto record = static_cast<Record>(index);
    for (const Key key : keys_of(record)) {
      if (record == Record::order_defaults || key == Key::order_defaults || version_of(record, key) != version)
        continue;
      EXPECT_TRUE(found.contains({record, key})) << key_name(key_of(record)) << '.' << key_name(key);
    }
  }
}

TEST(BatchFields, TheStoredBatchesHaveEveryKeyOfTheirVersionAndKeepItWhenWritten) {
  for (const int version : {2, 3}) {
    const std::string stored = file_text(DOMSOLVE_SOURCE_DIR "/testdata/v" + std::to_string(version) + "/batch.json");
    const std::string written = text_of(batch_from(stored));
    expect_every_key_of(version, stored);
    expect_every_key_of(version, written);
    EXPECT_EQ(text_of(batch_from(written)), written);
  }
}

}  // namespace
}  // namespace domsolve
