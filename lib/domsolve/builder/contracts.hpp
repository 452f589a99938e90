// Cartons, and the references to them and to services.
#pragma once

#include "domsolve/builder/open_record.hpp"

namespace domsolve {

// Each throws InputError.
void complete_carton(BatchDraft& draft, const OpenRecord& open);
// Resolves a service's `cartons`, a rule's `services` and an order's `assigned_service`.
void link_contracts(BatchDraft& draft);

}  // namespace domsolve
