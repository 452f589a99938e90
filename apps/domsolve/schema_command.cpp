#include <memory>

#include "commands.hpp"
#include "domsolve/files/output_file.hpp"
#include "domsolve/formats/schemas.hpp"
#include "shared_flags.hpp"

namespace domsolve::cli {
namespace {

enum class Document : std::uint8_t { batch, plan };
constexpr std::array<std::string_view, 2> kDocumentNames{"batch", "plan"};

struct SchemaFlags {
  Document document = Document::batch;
  std::string output;
};

ExitCode run_schema(const SchemaFlags& flags) {
  OutputFile output(flags.output);
  output.stream() << (flags.document == Document::batch ? batch_schema() : plan_schema());
  output.commit();
  return ExitCode::done;
}

}  // namespace

Command schema_command() {
  const auto flags = std::make_shared<SchemaFlags>();
  Command command{.name = "schema",
                  .summary = "Print the JSON Schema of a batch or of a plan",
                  .examples = {{"For an editor or a validator", "domsolve schema batch > batch.schema.json"}},
                  .run = [flags] { return run_schema(*flags); }};
  command.add_choice("KIND", flags->document, kDocumentNames, "batch or plan").required = true;
  add_output_flag(command, flags->output, "the schema");
  return command;
}

}  // namespace domsolve::cli
