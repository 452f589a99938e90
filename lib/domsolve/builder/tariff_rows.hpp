// The zone rows, price rows and size rules of a service, once each is read.
#pragma once

#include "domsolve/builder/open_record.hpp"

namespace domsolve {

// The number of that zone in the open service.
std::uint32_t add_zone(BatchDraft& draft, std::string_view name);

// Each throws InputError.
void complete_zone_row(BatchDraft& draft, const OpenRecord& open);
void complete_price_row(BatchDraft& draft, const OpenRecord& open);
void complete_size_rule(BatchDraft& draft, const OpenRecord& open);
void complete_service(BatchDraft& draft, const OpenRecord& open);

}  // namespace domsolve
