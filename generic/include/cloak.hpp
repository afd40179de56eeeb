// Binds C++ classes as cloak classes. It needs C++17, and uses only the C interface of cloak.h.
//
//     cloak::Class<Counter>(interp, "Counter").constructor<int>().method("add", &Counter::add);
//
// The manual page cloak.hpp(3) has the rules.
#pragma once

#include "cloakInstance.hpp"

#include <array>
#include <functional>
#include <set>
#include <tuple>

namespace cloak {
inline namespace binding {

enum class Visibility {
    Public = CLOAK_METHOD_PUBLIC,
    Unexported = CLOAK_METHOD_UNEXPORTED,
    Protected = CLOAK_METHOD_PROTECTED,
    Private = CLOAK_METHOD_PRIVATE,
};

// What a usage message calls a method's arguments. Any that are left out are called after their types.
using Names = std::vector<std::string>;

namespace detail {

// Runs ACTION(objc, objv) on ARGUMENTS as Tcl words, and converts the interpreter's result.
template <class Result, class Action, class... Arguments>
Result withWords(Tcl_Interp* interp, Action action, Arguments&&... arguments) {
    std::array<Value, sizeof...(Arguments)> held{toTcl(interp, std::forward<Arguments>(arguments))...};
    std::array<Tcl_Obj*, sizeof...(Arguments)> words{};
    std::transform(held.begin(), held.end(), words.begin(), [](const Value& word) { return word.get(); });
    check(action(static_cast<Cloak_Size>(words.size()), words.data()));
    if constexpr (!std::is_void_v<Result>)
        return fromTcl<Result>(interp, Value(Tcl_GetObjResult(interp)).get());
}

} // namespace detail

// Runs the command whose words are WORDS, in the current frame. Throws Failure unless it succeeds.
template <class Result = void, class... Words>
Result eval(Tcl_Interp* interp, Words&&... words) {
    auto run = [&](Cloak_Size objc, Tcl_Obj* const* objv) { return Tcl_EvalObjv(interp, objc, objv, 0); };
    return detail::withWords<Result>(interp, run, std::forward<Words>(words)...);
}

// The running call. A bound function may take one as any parameter, which uses up no argument.
class Call {
public:
    Call(Tcl_Interp* interp, Cloak_ObjectContext context, Cloak_Size objc, Tcl_Obj* const* objv)
        : interp_(interp), context_(context), objc_(objc), objv_(objv) {}

    Tcl_Interp* interp() const { return interp_; }
    Cloak_ObjectContext context() const { return context_; }
    Cloak_Object object() const { return Cloak_ObjectContextObject(context_); }

    // Calls a method of this object as "my" would, so that a script's override is the one that runs.
    template <class Result = void, class... Arguments>
    Result my(std::string_view method, Arguments&&... arguments) const {
        Cloak_Class cls = Cloak_MethodDeclarerClass(Cloak_ObjectContextMethod(context_));
        auto run = [&](Cloak_Size objc, Tcl_Obj* const* objv) {
            return Cloak_ObjectInvoke(interp_, object(), cls, objc, objv);
        };
        return detail::withWords<Result>(interp_, run, method, std::forward<Arguments>(arguments)...);
    }

    template <class Result = void, class... Arguments>
    Result next(Arguments&&... arguments) const {
        auto run = [&](Cloak_Size objc, Tcl_Obj* const* objv) {
            return Cloak_ObjectContextInvokeNext(interp_, context_, objc, objv, 1);
        };
        return detail::withWords<Result>(interp_, run, "next", std::forward<Arguments>(arguments)...);
    }

    Cloak_Size argumentCount() const { return objc_ - Cloak_ObjectContextSkippedArgs(context_); }
    Tcl_Obj* argument(Cloak_Size index) const {
        return objv_[Cloak_ObjectContextSkippedArgs(context_) + index];
    }

    [[noreturn]] void throwUsage(const std::string& usage) const {
        Tcl_WrongNumArgs(interp_, Cloak_ObjectContextSkippedArgs(context_), objv_,
                         usage.empty() ? nullptr : usage.c_str());
        throw Failure();
    }

private:
    Tcl_Interp* interp_;
    Cloak_ObjectContext context_;
    Cloak_Size objc_;
    Tcl_Obj* const* objv_;
};

namespace detail {

template <class T>
constexpr bool isOptional = false;
template <class T>
constexpr bool isOptional<std::optional<T>> = true;

template <class T>
constexpr bool isParameter() {
    if constexpr (std::is_same_v<std::decay_t<T>, Call>) {
        return true;
    } else if constexpr (isReadable<T>) {
        return std::is_convertible_v<std::conditional_t<std::is_lvalue_reference_v<T>, Read<T>&, Read<T>>, T>;
    } else {
        return false;
    }
}

// The parameters of a bound function, after any that is the object.
template <class... Types>
class Parameters {
public:
    static constexpr bool areReadable = (isParameter<Types>() && ...);
    template <class Function, class... Object>
    using Result = std::invoke_result_t<Function&, Object..., Types...>;

    explicit Parameters(const Names& names) {
        std::vector<UsageWord> words;
        (describe<std::decay_t<Types>>(words), ...);
        auto lastRequired =
            std::find_if(words.rbegin(), words.rend(), [](UsageWord word) { return !word.isOptional; });
        required_ = static_cast<Cloak_Size>(words.rend() - lastRequired);
        for (UsageWord word : words) {
            auto index = static_cast<std::size_t>(accepted_);
            std::string name = index < names.size() ? names[index] : word.name;
            usage_ += (index > 0 ? " " : "") + (accepted_++ < required_ ? name : '?' + name + '?');
        }
    }

    // Calls FUNCTION with the converted arguments of CALL. They last until it returns.
    template <class Function>
    void apply(const Call& call, Function function) const {
        if (call.argumentCount() < required_ || call.argumentCount() > accepted_) call.throwUsage(usage_);
        [[maybe_unused]] Cloak_Size next = 0;
        // Braces make the conversions run from left to right.
        std::tuple<decltype(take<std::decay_t<Types>>(call, next))...> held{
            take<std::decay_t<Types>>(call, next)...};
        std::apply([&](auto&... each) { function(pass<Types>(each)...); }, held);
    }

private:
    struct UsageWord {
        const char* name;
        bool isOptional;
    };

    template <class T>
    static void describe(std::vector<UsageWord>& words) {
        if constexpr (!std::is_same_v<T, Call>) words.push_back({Converter<T>::name, isOptional<T>});
    }

    template <class T>
    static auto take(const Call& call, Cloak_Size& next) {
        if constexpr (std::is_same_v<T, Call>) {
            return call;
        } else {
            if constexpr (isOptional<T>) {
                if (next == call.argumentCount()) return T();
            }
            return Converter<T>::fromTcl(call.interp(), call.argument(next++));
        }
    }

    template <class Parameter, class Held>
    static Parameter pass(Held& held) {
        if constexpr (std::is_lvalue_reference_v<Parameter>) {
            return held;
        } else {
            return std::move(held);
        }
    }

    std::string usage_;
    Cloak_Size required_ = 0;
    Cloak_Size accepted_ = 0;
};

// These only name types: the parameters of a factory, and those of a method after its object.
template <class Result, class... Types>
Parameters<Types...> allParameters(std::function<Result(Types...)>);
template <class Result, class Self, class... Types>
Parameters<Types...> laterParameters(std::function<Result(Self, Types...)>);
template <class Result, class Owner, class... Types>
Parameters<Types...> methodParameters(Result (Owner::*)(Types...));
template <class Result, class Owner, class... Types>
Parameters<Types...> methodParameters(Result (Owner::*)(Types...) const);
template <class Function>
auto methodParameters(Function function) -> decltype(laterParameters(std::function(function)));

template <class Function>
using MethodParameters = decltype(methodParameters(std::declval<Function>()));
template <class T, class Function>
using MethodResult = typename MethodParameters<Function>::template Result<Function, T&>;
template <class Make>
using FactoryParameters = decltype(allParameters(std::function(std::declval<Make>())));
template <class Make>
using FactoryResult = typename FactoryParameters<Make>::template Result<Make>;

// These decide first, so that what cannot be bound costs one message and not a page of them.
template <class T, class Function, class = void>
constexpr bool isMethod = false;
template <class T, class Function>
constexpr bool isMethod<T, Function, std::void_t<MethodResult<T, Function>>> =
    MethodParameters<Function>::areReadable &&
    (std::is_void_v<MethodResult<T, Function>> || isWritable<MethodResult<T, Function>>);

template <class T, class Make, class = void>
constexpr bool isFactory = false;
template <class T, class Make>
constexpr bool isFactory<T, Make, std::void_t<FactoryResult<Make>>> =
    FactoryParameters<Make>::areReadable && (std::is_convertible_v<FactoryResult<Make>, T&&> ||
                                             std::is_convertible_v<FactoryResult<Make>, std::shared_ptr<T>>);

template <class T, class Access>
constexpr bool isField = false;
template <class T, class Field, class Owner>
constexpr bool isField<T, Field Owner::*> = [] {
    if constexpr (std::is_object_v<Field> && std::is_convertible_v<T*, Owner*>) {
        return isWritable<const Field&> &&
               (std::is_const_v<Field> || (isParameter<Field>() && std::is_move_assignable_v<Field>));
    } else {
        return false;
    }
}();

// A method's client data. Copies of a class share the function.
using Body = std::shared_ptr<std::function<void(const Call&)>>;

inline int callBody(void* body, Tcl_Interp* interp, Cloak_ObjectContext context, Cloak_Size objc,
                    Tcl_Obj* const* objv) noexcept {
    return guarded(interp, [&] { (**static_cast<Body*>(body))(Call(interp, context, objc, objv)); });
}

inline int cloneBody(Tcl_Interp* interp, void* body, void** copy) noexcept {
    return guarded(interp, [&] { *copy = std::make_unique<Body>(*static_cast<Body*>(body)).release(); });
}

inline constexpr Cloak_MethodType2 bodyType{CLOAK_METHOD_VERSION_2, "C++", callBody, deleteAs<Body>,
                                            cloneBody};

} // namespace detail

// Makes a class whose instances each hold a T. Its functions throw if Tcl refuses a definition.
template <class T>
class Class {
public:
    // NAME is looked up from the current namespace.
    Class(Tcl_Interp* interp, std::string_view name)
        : interp_(interp), name_(eval<Value>(interp, "::cloak::configurable", "create", name)) {
        detail::Bound<T>::setClass(interp, handle());
    }

    Cloak_Class handle() const {
        Cloak_Class cls = Cloak_GetObjectAsClass(check(Cloak_GetObjectFromObj(interp_, name_.get())));
        return cls ? cls : throw Error("the class has been deleted", {"CLOAK", "DELETED"});
    }

    // The constructor is the one of T that takes TYPES.
    template <class... Types>
    Class& constructor(const Names& names = {}) {
        constexpr bool fits =
            std::is_constructible_v<T, Types...> && detail::Parameters<Types...>::areReadable;
        static_assert(fits,
                      "cloak cannot bind this constructor: the class must have one that takes these types, "
                      "and each type needs a cloak::Converter");
        if constexpr (fits) {
            factory([](Types... arguments) { return std::make_shared<T>(std::forward<Types>(arguments)...); },
                    names);
        }
        return *this;
    }

    // The constructor is MAKE, which returns a T or a smart pointer to one.
    template <class Make>
    Class& factory(Make make, const Names& names = {}) {
        static_assert(
            detail::isFactory<T, Make>,
            "cloak cannot bind this factory: it must have one signature and return the class or a smart "
            "pointer to it, and each parameter needs a cloak::Converter");
        if constexpr (detail::isFactory<T, Make>) defineConstructor(std::move(make), names);
        return *this;
    }

    // FUNCTION is a member function, or anything callable whose first parameter is a reference to T.
    template <class Function>
    Class& method(std::string_view name, Function function, const Names& names = {},
                  Visibility visibility = Visibility::Public) {
        static_assert(
            detail::isMethod<T, Function>,
            "cloak cannot bind this method: it must have one signature and be a member of the class or "
            "take it first, and its parameters and result each need a cloak::Converter");
        if constexpr (detail::isMethod<T, Function>) {
            claim("method", name);
            defineMethod(name, std::move(function), names, visibility);
        }
        return *this;
    }

    template <class Function>
    Class& method(std::string_view name, Function function, Visibility visibility) {
        return method(name, std::move(function), {}, visibility);
    }

    // An option of "configure". ACCESS is a data member, which can be set unless it is const, or a getter.
    template <class Access>
    Class& property(const std::string& name, Access access) {
        static_assert(
            detail::isField<T, Access> || detail::isMethod<T, Access>,
            "cloak cannot bind this property: it must be a getter or a data member of the class, const or "
            "assignable, and its type needs a cloak::Converter");
        if constexpr (detail::isField<T, Access>) {
            using Field = std::remove_reference_t<std::invoke_result_t<Access, T&>>;
            auto get = [access](T& self) -> const Field& { return self.*access; };
            if constexpr (std::is_const_v<Field>) {
                property(name, get);
            } else {
                property(name, get, [access](T& self, Field value) { self.*access = std::move(value); });
            }
        } else if constexpr (detail::isMethod<T, Access>) {
            claim("property", name);
            eval(interp_, "::cloak::define", name_, "property", name, "-kind", "readable");
            method("<ReadProp-" + name + '>', std::move(access), Visibility::Unexported);
        }
        return *this;
    }

    template <class Getter, class Setter>
    Class& property(const std::string& name, Getter get, Setter set) {
        constexpr bool fits = detail::isMethod<T, Getter> && detail::isMethod<T, Setter>;
        static_assert(fits,
                      "cloak cannot bind this property: its getter and its setter must each be fit for a "
                      "method, and its type needs a cloak::Converter");
        if constexpr (fits) {
            claim("property", name);
            eval(interp_, "::cloak::define", name_, "property", name);
            method("<ReadProp-" + name + '>', std::move(get), Visibility::Unexported);
            method("<WriteProp-" + name + '>', std::move(set), Visibility::Unexported);
        }
        return *this;
    }

private:
    // Tcl has no overloads, so a second binding would silently replace the first.
    void claim(const std::string& kind, std::string_view name = {}) {
        if (claimed_->emplace(kind, name).second) return;
        std::string what = kind == "constructor" ? "the constructor" : kind + " \"" + std::string(name) + '"';
        throw Error(what + " of " + detail::quotedName(interp_, Cloak_GetClassAsObject(handle())) +
                        " is bound twice",
                    {"CLOAK", "DUPLICATE", kind, std::string(name)});
    }

    template <class Make>
    void defineConstructor(Make make, const Names& names) {
        claim("constructor");
        detail::FactoryParameters<Make> parameters(names);
        Cloak_Method method =
            define(nullptr, Visibility::Public, [make, parameters](const Call& call) mutable {
                parameters.apply(call, [&](auto&&... arguments) {
                    detail::Bound<T>::attach(call.interp(), call.object(),
                                             share(make(std::forward<decltype(arguments)>(arguments)...)));
                });
            });
        Cloak_ClassSetConstructor(interp_, Cloak_MethodDeclarerClass(method), method);
    }

    template <class Function>
    void defineMethod(std::string_view name, Function function, const Names& names, Visibility visibility) {
        detail::MethodParameters<Function> parameters(names);
        define(detail::newString(name).get(), visibility, [function, parameters](const Call& call) mutable {
            std::shared_ptr<T> self = selfOf(call);
            parameters.apply(call, [&](auto&&... arguments) {
                respond(call.interp(), function, *self, std::forward<decltype(arguments)>(arguments)...);
            });
        });
    }

    Cloak_Method define(Tcl_Obj* name, Visibility visibility, std::function<void(const Call&)> function) {
        Cloak_Class cls = handle();
        auto* body = new detail::Body(std::make_shared<detail::Body::element_type>(std::move(function)));
        return check(
            Cloak_NewMethod2(interp_, cls, name, static_cast<int>(visibility), &detail::bodyType, body));
    }

    static std::shared_ptr<T> share(T&& made) { return std::make_shared<T>(std::move(made)); }
    static std::shared_ptr<T> share(std::shared_ptr<T> made) {
        return made ? std::move(made) : throw Error("the factory made no object", {"CLOAK", "UNCONSTRUCTED"});
    }

    static std::shared_ptr<T> selfOf(const Call& call) {
        if (std::shared_ptr<T> self = detail::Bound<T>::valueOf(call.interp(), call.object())) return self;
        throw Error("the C++ constructor of " + detail::quotedName(call.interp(), call.object()) +
                        " has not run",
                    {"CLOAK", "UNCONSTRUCTED"});
    }

    template <class Function, class... Arguments>
    static void respond(Tcl_Interp* interp, Function& function, Arguments&&... arguments) {
        if constexpr (std::is_void_v<std::invoke_result_t<Function&, Arguments...>>) {
            std::invoke(function, std::forward<Arguments>(arguments)...);
            Tcl_ResetResult(interp);
        } else {
            Tcl_SetObjResult(
                interp, toTcl(interp, std::invoke(function, std::forward<Arguments>(arguments)...)).get());
        }
    }

    Tcl_Interp* interp_;
    Value name_;
    using Claims = std::set<std::pair<std::string, std::string>>;
    std::shared_ptr<Claims> claimed_ = std::make_shared<Claims>();
};

// The whole of an extension's Init function: connects to Tcl and to cloak, runs DEFINE, and provides the
// package.
template <class Define>
int extension(Tcl_Interp* interp, const char* package, const char* version, Define define) noexcept {
    if (!Tcl_InitStubs(interp, TCL_VERSION, 0) || !Cloak_InitStubs(interp, CLOAK_VERSION, 0))
        return TCL_ERROR;
    return detail::guarded(interp, [&] {
        define();
        Tcl_ResetResult(interp);
        check(Tcl_PkgProvideEx(interp, package, version, nullptr));
    });
}

} // namespace binding
} // namespace cloak
