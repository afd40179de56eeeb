#include "capi/stubs.h"

namespace cloak::capi {

#define CLOAK_FUNCTION_ENTRY(type, name, parameters, arguments) Cloak_##name,
#define CLOAK_PROCEDURE_ENTRY(name, parameters, arguments) Cloak_##name,

const CloakStubs stubs = {CLOAK_STUBS_MAGIC, sizeof(CloakStubs),
                          CLOAK_API(CLOAK_FUNCTION_ENTRY, CLOAK_PROCEDURE_ENTRY)};

} // namespace cloak::capi
