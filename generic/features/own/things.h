// The kinds of things that can be owned, but for ties; see events.h. Each is made from the words that follow
// the kind.
#pragma once

#include "features/own/holdings.h"

namespace cloak::own {

// A thing, and the word that stands for it. The thing is null, with a message, on failure.
struct Made {
    Ref<Thing> thing;
    Value handle;
};

Ref<Thing> thingFor(Tcl_Command object);

Made makeChannel(Ledger& ledger, Args words);
Made makeCleanup(Ledger& ledger, Args words);
Made makeObject(Ledger& ledger, Args words);
Made makeWindow(Ledger& ledger, Args words);

// These are for the method that is running.
Made makeBinding(Ledger& ledger, Args words);
Made makeTimer(Ledger& ledger, Args words);
Made makeTrace(Ledger& ledger, Args words);

} // namespace cloak::own
