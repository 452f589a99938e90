#include "domsolve/formats/json_parser.hpp"

#include "domsolve/formats/json_remainder.hpp"
#include "domsolve/util/parallel.hpp"

namespace domsolve {
namespace {

void replay(const JsonBlock& block, JsonEvents& events) {
  using Kind = JsonToken::Kind;
  for (const JsonToken& token : block.tokens) {
    // clang-format off
    switch (token.kind) {
      case Kind::object: events.begin(Container::object); break;
      case Kind::list: events.begin(Container::list); break;
      case Kind::end: events.end(); break;
      case Kind::key: events.key(token.text()); break;
      case Kind::string: events.value({Scalar::Type::string, token.text()}); break;
      case Kind::number: events.value({Scalar::Type::number, token.text(), token.number}); break;
      case Kind::boolean: events.value({Scalar::Type::boolean, token.text()}); break;
      case Kind::null: events.value({}); break;
    }
    // clang-format on
  }
  events.keep_keys();
}

}  // namespace

void refuse_shape(std::optional<Container> expected, const std::string& found) {
  throw ValueError(std::string("expected ") + (expected ? container_name(*expected) : "a single value") + ", found " +
                   found);
}

void parse_json(JsonText& text, JsonHandler& handler, std::size_t block_bytes) {
  JsonScanner scanner(text, block_bytes);
  JsonEvents events(handler);
  std::array<JsonBlock, 2> blocks;
  try {
    // One thread hands a block to the handler while another reads and scans the next.
    std::size_t ready = 0;
    for (scanner.scan(blocks[ready]); !scanner.stopped(); ready = 1 - ready) {
      for_chunks(2, 1, [&](std::uint32_t task, Range /*run*/) {
        task == 0 ? replay(blocks[ready], events) : scanner.scan(blocks[1 - ready]);
      });
    }
    replay(blocks[ready], events);
    if (!scanner.complete()) parse_remainder(scanner.remainder(), text, events);
  } catch (const ValueError& error) {
    const std::string path = events.path();
    throw InputError(path.empty() ? error.what() : path + ": " + error.what());
  }
}

}  // namespace domsolve
