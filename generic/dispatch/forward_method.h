// A method that passes its arguments on to a command, which is looked up from the receiver's namespace.
#pragma once

#include "model/call.h"

namespace cloak {

class ForwardMethod final : public Method {
public:
    // PREFIX has at least one word.
    explicit ForwardMethod(Args prefix) : prefix_(prefix), words_(prefix_.items()) {}

    Status invoke(const Call& call, Args args) override;
    std::string_view typeName() const override { return "forward"; }
    Ref<Method> clone(Tcl_Interp*) const override { return make<ForwardMethod>(prefix()); }

    Args prefix() const { return words_; }

private:
    const List prefix_;
    const Args words_;
};

} // namespace cloak
