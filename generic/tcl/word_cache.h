// Remembers, in a value's internal representation, the reference-counted thing of ours that its text denotes.
#pragma once

#include "tcl/api.h"

namespace cloak::tcl {

// Meaning has retain(), release() and a static typeName.
template <class Meaning>
class WordCache {
public:
    static Meaning* find(Tcl_Obj* word) { return word->typePtr == &type ? meaningOf(word) : nullptr; }

    // WORD must have its text.
    static void store(Tcl_Obj* word, Meaning& meaning) {
        meaning.retain();
        if (word->typePtr && word->typePtr->freeIntRepProc) word->typePtr->freeIntRepProc(word);
        word->internalRep.twoPtrValue.ptr1 = &meaning;
        word->typePtr = &type;
    }

private:
    static Meaning* meaningOf(Tcl_Obj* word) {
        return static_cast<Meaning*>(word->internalRep.twoPtrValue.ptr1);
    }

    static constexpr Tcl_ObjType describe() {
        Tcl_ObjType described{};
        described.name = Meaning::typeName;
        described.freeIntRepProc = [](Tcl_Obj* word) { meaningOf(word)->release(); };
        described.dupIntRepProc = [](Tcl_Obj* word, Tcl_Obj* copy) { store(copy, *meaningOf(word)); };
        return described;
    }

    static inline const Tcl_ObjType type = describe();
};

} // namespace cloak::tcl
