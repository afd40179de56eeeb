// A method that passes its arguments on to a command, which is looked up from the receiver's namespace.
#pragma once

#include "model/call.h"

namespace cloak {

class ForwardMethod final : public Method {
public:
    // PREFIX has at least one word.
    explicit ForwardMethod(Args prefix, bool isToClass = false)
        : prefix_(prefix), words_(prefix_.items()), isToClass_(isToClass) {}

    // To the method NAME of the receiver's class, whatever "myclass" has come to mean.
    static Ref<Method> toClass(Tcl_Obj* name) {
        return make<ForwardMethod>(List{Value("myclass"), name}.items(), true);
    }

    Status invoke(const Call& call, Args args) override;
    std::string_view typeName() const override { return "forward"; }
    Ref<Method> clone(Tcl_Interp*) const override { return make<ForwardMethod>(prefix(), isToClass_); }

    Args prefix() const { return words_; }

private:
    const List prefix_;
    const Args words_;
    const bool isToClass_;
};

} // namespace cloak
